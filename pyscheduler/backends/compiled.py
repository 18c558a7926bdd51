"""Numba, for the few loops that plain Python is too slow for."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function) -> Function:
    """Compile on first use, and keep the result on disk if any cache folder can be written.

    The cache notices changes to the function's own file only, so keep its helpers there.
    """
    return _compile(function)


def compiled_leaf(function: Function) -> Function:
    """For a function that allocates nothing, and calls nothing that does.

    Numba would otherwise count references to every array of a tuple at every call, which can take
    many times longer than a small function itself.
    """
    return _compile(function, _nrt=False)


def _compile(function: Function, **options: bool) -> Function:
    try:
        return cast(Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:
        return cast(Function, numba.njit(**options)(function))
