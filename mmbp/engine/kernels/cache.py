"""Where compiled kernels are kept between runs.

numba's own store stamps a kernel with that kernel's file alone, although the code of its callees is part of it. It
also shares one unlocked index among processors, and lets its errors through. So numba only chooses the folder here.
Each kernel is a file of its own, named after all that its code depends on, written whole and checked when read.
"""

import ast
import hashlib
import os
import pickle
import secrets
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np
from numba.core.caching import FunctionCache
from numba.core.serialize import dumps

_CHECKSUM_BYTES = hashlib.sha256().digest_size
_TOOLS = (sys.version, numba.__version__, llvmlite.__version__, np.__version__, numba.config.BOUNDSCHECK)


class KernelCache(FunctionCache):  # type: ignore[misc]
    """numba's cache of one function, on files that are never stale and never fail."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        name = f"{function.__module__.rpartition('.')[2]}.{function.__name__}"
        self._cache_file = _Files(Path(self.cache_path), name, source_stamp(function.__module__))

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(OSError):  # a full disk costs the next run a compilation, and this run nothing
            super().save_overload(sig, data)


class _Files:
    """The files of one function. A key holds the types of its arguments and the processor's features."""

    def __init__(self, folder: Path, name: str, stamp: str) -> None:
        self._folder, self._name, self._stamp = folder, name, stamp

    def load(self, key: object) -> object:
        try:
            content = self._path(key).read_bytes()
        except OSError:
            return None
        checksum, code = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
        return pickle.loads(code) if hashlib.sha256(code).digest() == checksum else None

    def save(self, key: object, data: object) -> None:
        for path in self._folder.glob(f"{self._name}-*"):
            if not path.name.startswith(f"{self._name}-{self._stamp}-"):
                with suppress(OSError):
                    path.unlink()
        code, path = dumps(data), self._path(key)
        draft = path.with_suffix(f".{secrets.token_hex(8)}")
        try:
            draft.write_bytes(hashlib.sha256(code).digest() + code)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)

    def _path(self, key: object) -> Path:
        return self._folder / f"{self._name}-{self._stamp}-{_digest(repr((key, _TOOLS)).encode())}.kernel"


@cache
def source_stamp(module: str) -> str:
    """A digest of a module's source and of all that it imports from its own package, directly or not."""
    package = module.partition(".")[0]
    root = Path(sys.modules[package].__file__ or "").parents[1]
    digests: dict[str, str] = {}
    waiting = [module]
    while waiting:
        if (name := waiting.pop()) not in digests:
            digests[name], imported = _read_module(root, name)
            waiting += [other for other in imported if other.partition(".")[0] == package]
    return _digest(repr(sorted(digests.items())).encode())


@cache
def _read_module(root: Path, name: str) -> tuple[str, list[str]]:
    """The digest of a module and the names that it imports. A name that is no module has neither."""
    for path in (f"{name.replace('.', os.sep)}.py", f"{name.replace('.', os.sep)}/__init__.py"):
        with suppress(FileNotFoundError, NotADirectoryError):
            source = (root / path).read_bytes()
            return _digest(source), list(_imports(source))
    return "", []


def _imports(source: bytes) -> Iterator[str]:
    """Kernels see only what their module imports at its top. Relative imports are banned by the linter."""
    for statement in ast.parse(source).body:
        if isinstance(statement, ast.Import):
            yield from (alias.name for alias in statement.names)
        elif isinstance(statement, ast.ImportFrom) and statement.module:
            yield statement.module
            yield from (f"{statement.module}.{alias.name}" for alias in statement.names)


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]
