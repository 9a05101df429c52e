"""The four ways in which kernel functions are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from solver.search import cache

F = TypeVar("F", bound=Callable[..., Any])

_numba: Any = numba

# The kernel allocates nothing, so reference counting (_nrt) would only slow every call.
_FAST = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def inner(function: F) -> F:
    """For calls from compiled code only. Leaving out the Python wrapper halves compile time."""
    return cast(F, _numba.njit(no_cpython_wrapper=True, **_FAST)(function))


def inline(function: F) -> F:
    """As `inner`, for functions that cost less than passing their arguments would."""
    return cast(F, _numba.njit(no_cpython_wrapper=True, forceinline=True, **_FAST)(function))


def apart(function: F) -> F:
    """As `inner`, for long functions. An `inner` one is inlined if its first caller is."""
    return cast(F, _numba.njit(no_cpython_wrapper=True, forceinline=False, **_FAST)(function))


def entry(function: F) -> F:
    """For calls from Python: releases the interpreter lock, and is cached on disk."""
    usual, _numba.config.CACHE_DIR = _numba.config.CACHE_DIR, str(cache.folder())
    try:
        return cast(F, _numba.njit(nogil=True, cache=True, **_FAST)(function))
    finally:
        _numba.config.CACHE_DIR = usual
