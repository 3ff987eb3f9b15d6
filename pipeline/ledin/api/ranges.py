"""Whole numbers as a table takes them: one, several, or text such as "1,3,10..12"."""

from collections.abc import Callable, Iterable
from typing import TypeAlias

from ledin.errors import InputError, quoted
from ledin.values import to_integer

Several: TypeAlias = int | str | Iterable[int | str]


def items_of(given: Several) -> Iterable[int | str]:
    if isinstance(given, str):
        return given.split(",")
    return given if isinstance(given, Iterable) else [given]


def whole_numbers(name: str, given: Several, check: Callable[[int], None]) -> list[int]:
    """Return the numbers, sorted and each once. `check` sees the ends of a range before it is counted out.

    >>> whole_numbers("m", "10..12, 1, 11", lambda _: None)
    [1, 10, 11, 12]
    """
    found: set[int] = set()
    for item in items_of(given):
        ends = item.replace("…", "..").split("..") if isinstance(item, str) else [item]
        if len(ends) > 2 or any(isinstance(end, str) and not _is_an_end(end) for end in ends):
            raise InputError(
                f"{name} must be a number or a range, such as 7, 5..12 or 1,3,10..12, not {quoted(given)}"
            )
        low, high = to_integer(name, ends[0]), to_integer(name, ends[-1])
        check(low)
        check(high)
        if low > high:
            raise InputError(f"the range {low}..{high} of {name} runs backwards")
        found.update(range(low, high + 1))
    if not found:
        raise InputError(f"the range of {name} is empty")
    return sorted(found)


def is_a_range(given: object) -> bool:
    return isinstance(given, range) or (isinstance(given, str) and (".." in given or "…" in given))


def _is_an_end(text: str) -> bool:
    """Return whether it is one number. 12-5 is none, as it was surely meant as a range."""
    after_the_sign = text.strip()[1:]
    return bool(text.strip()) and not any(sign in after_the_sign for sign in "-−–") and "." not in text
