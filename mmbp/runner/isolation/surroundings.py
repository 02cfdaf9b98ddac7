"""A host can be older than the runner's folder and environment, in which a library looks for its licence."""

import os
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple


class Surroundings(NamedTuple):
    """A working folder, unless that was removed, and environment variables."""

    folder: Path | None
    variables: dict[str, str]

    @classmethod
    def here(cls, variables: dict[str, str]) -> "Surroundings":
        try:
            return cls(Path.cwd(), variables)
        except OSError:
            return cls(None, variables)

    def enter(self) -> None:
        os.environ.clear()
        os.environ.update(self.variables)
        with suppress(OSError):
            os.chdir(self.folder or ".")
