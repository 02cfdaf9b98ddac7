"""How a solver is named: `name` or `name:setting=value,setting=value`."""

import hashlib
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from mmbp.problem.errors import InputError


@dataclass(frozen=True)
class Spec:
    """A solver with its settings. It holds all that another machine needs to load the solver.

    Attributes:
        name: A built-in or installed solver's name, or `file.py:function` without the file's folder.
        settings: Sorted pairs of name and text. A built-in solver's defaults are left out.
        code: The content of the file, for a solver in a file.
        path: Where that file was read.
    """

    name: str
    settings: tuple[tuple[str, str], ...] = ()
    code: bytes | None = field(default=None, repr=False)
    path: Path | None = None

    def __str__(self) -> str:
        settings = ",".join(f"{name}={text}" for name, text in self.settings)
        return f"{self.name}:{settings}" if settings else self.name

    @property
    def code_checksum(self) -> str | None:
        """The start of the SHA-256 of `code`."""
        return None if self.code is None else hashlib.sha256(self.code).hexdigest()[:16]


def split_settings(solver: str, text: str) -> dict[str, str]:
    """The pairs of `a=1,b=2`, sorted by name."""
    settings: dict[str, str] = {}
    for part in re.split(r"[,:](?=\s*\w+\s*=)", text) if text else ():
        name, _, value = (word.strip() for word in part.partition("="))
        if not name.isidentifier() or not value:
            raise InputError(f"{solver}: write a setting as name=value, not {part!r}")
        if name in settings:
            raise InputError(f"{solver}: the setting {name} is given twice")
        settings[name] = value
    return dict(sorted(settings.items()))


def convert_settings(
    solver: str, given: Mapping[str, str], converters: Mapping[str, Callable[[str], object]]
) -> dict[str, object]:
    """The values of the given settings. A converter refuses a text by raising ValueError."""
    values = {}
    for name, text in given.items():
        if name not in converters:
            offer = f"its settings are {', '.join(converters)}" if converters else "it has none"
            raise InputError(f"{solver} has no setting {name!r}; {offer}")
        try:
            values[name] = converters[name](text)
        except ValueError as error:
            raise InputError(f"{solver}: cannot use {name}={text}: {error}") from None
    return values
