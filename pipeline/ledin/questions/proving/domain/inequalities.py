"""Conditions of the form linear ≥ 0, such as that a sum has no negative number of terms."""

from collections.abc import Iterator, Mapping
from itertools import product

from ledin.caches import memoised
from ledin.questions.language.linear import Linear, single


@memoised(1024)
def least(condition: Linear) -> int | None:
    """For a condition in one letter that rises with it: the least value from which on it holds."""
    if len(letters := condition.letters) != 1 or (slope := condition.slope(n := min(letters))) <= 0:
        return None
    period = condition.period(n)
    lowest = min(condition.at({n: i}) for i in range(period))
    value = -(lowest // int(slope * period)) * period
    while condition.at({n: value - 1}) >= 0:
        value -= 1
    return value


def always(condition: Linear) -> bool:
    """Whether it holds for all integers."""
    letters = sorted(condition.letters)
    if any(condition.slope(name) for name in letters):
        return False
    grid = {name: range(condition.period(name)) for name in letters}
    return all(condition.at(point) >= 0 for point in points(grid))


@memoised(256)
def at_least(letter: str, value: int) -> Linear:
    return single(letter).plus(-value)


def points(grid: Mapping[str, range]) -> Iterator[dict[str, int]]:
    return (dict(zip(grid, values, strict=True)) for values in product(*grid.values()))


def shares(total: int, counts: list[int]) -> Iterator[tuple[int, ...]]:
    """Places in lists of these lengths that add up to the total."""
    if not counts:
        if total == 0:
            yield ()
        return
    room = sum(counts[1:]) - len(counts) + 1
    for first in range(max(total - room, 0), min(total, counts[0] - 1) + 1):
        for rest in shares(total - first, counts[1:]):
            yield (first, *rest)
