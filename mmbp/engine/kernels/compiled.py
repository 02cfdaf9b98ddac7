"""The one decorator through which kernels are compiled."""

from collections.abc import Callable
from contextlib import suppress
from typing import ParamSpec, TypeVar, cast

import numba

from mmbp.engine.kernels.cache import KernelCache

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")


def _compile(function: Callable[Arguments, Returned], **options: object) -> Callable[Arguments, Returned]:
    compiled = numba.njit(nogil=True, error_model="numpy", no_cfunc_wrapper=True, **options)(function)
    with suppress(RuntimeError):  # which is how numba says that no folder is writable
        compiled._cache = KernelCache(function)
    return cast(Callable[Arguments, Returned], compiled)


def kernel(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
    """Compile with strict floating-point rules. Kernels release the GIL, so threads run them in parallel."""
    return _compile(function)


def vector_kernel(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
    """Compile with leave to reorder and fuse floating-point sums, which lets reductions vectorise."""
    return _compile(function, fastmath={"reassoc", "contract", "nsz", "arcp"})


def inner_kernel(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
    """A step of a hot loop: inlined into its caller, and without reference counts, so it cannot allocate."""
    return _compile(function, forceinline=True, _nrt=False)
