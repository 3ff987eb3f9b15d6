"""The one decorator for functions whose results are kept, and the registry of them.

A kept result is shared by every caller, so nobody may change it. With the environment variable
LEDIN_CACHES=off nothing is kept, and every answer must stay the same. tests/test_caches.py checks both.
"""

import os
from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])

REGISTRY: list[Any] = []  # each has `cache_clear` and `cache_info`
_ARE_OFF = os.environ.get("LEDIN_CACHES") == "off"


def memoised(size: int | None, typed: bool = False) -> Callable[[Function], Function]:
    """Return a decorator that keeps the last `size` results, or with None all of them.

    `typed` tells 2 from fmpq(2).

    >>> @memoised(16)
    ... def squares(n):
    ...     return tuple(k * k for k in range(n))
    >>> squares(3)
    (0, 1, 4)
    """

    def decorator(function: Function) -> Function:
        REGISTRY.append(kept := lru_cache(0 if _ARE_OFF else size, typed)(function))
        return cast(Function, kept)

    return decorator


def once(load: Function) -> Function:
    """For a function without arguments that loads a fixed file of the package. It is never switched off."""
    REGISTRY.append(kept := lru_cache(1)(load))
    return cast(Function, kept)


def forget(*functions: Callable[..., Any]) -> None:
    """Frees what is kept of these functions."""
    for function in functions:
        cast(Any, function).cache_clear()
