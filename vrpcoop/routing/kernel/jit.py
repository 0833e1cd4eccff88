"""How the kernel is compiled and cached."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from vrpcoop.routing.cache import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def compiled(function: Function) -> Function:
    """For functions that only the kernel calls. Leaving out the Python wrapper halves the compile time."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))


def inlined(function: Function) -> Function:
    """For small, hot functions: passing a tuple of arrays costs more than they do."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)(function))


def entry_point(function: Function) -> Function:
    """For functions that Python calls. Each is cached together with all that it calls."""
    folder = cache_folder()
    # numba reads this setting as it decorates, so other users of numba never see the change.
    previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder or "")
    try:
        return cast(Function, numba.njit(nogil=True, cache=folder is not None, **_OPTIONS)(function))
    finally:
        numba.config.CACHE_DIR = previous
