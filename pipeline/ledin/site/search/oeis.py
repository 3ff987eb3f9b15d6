"""The entries of the OEIS that a stored column or triangle is, but for a factor, its signs or a bisection."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from flint import fmpq

from ledin import resources
from ledin.algebra.numbers.exact import Number, real
from ledin.caches import memoised

_FEWEST_TERMS = 5  # that must agree, and not be 0
_LARGEST_FACTOR = 12  # of its numerator and of its denominator
# From which m the entry starts, and by how much m goes up. The plainest come first.
_READINGS = ((0, 1), (1, 1), (0, 2), (1, 2), (2, 2))


@dataclass(frozen=True)
class Match:
    oeis: str
    what: str  # such as "2·(−1)^(m+1)·C(m) for m = 0, 1, 2, …"
    of: str  # the sum that it belongs to
    link: str
    numbers: tuple[str, ...] = ()  # our own, as the entry has them
    cost: int = 0  # of two matches of one entry, that with the lower is the plainer


class Column(NamedTuple):
    name: str  # such as "C(m)"
    of: str
    link: str
    values: Sequence[Number]  # by m, from 0
    is_a_triangle: bool = False  # if so, the values are its rows one after the other


def matches_of(column: Column) -> Iterator[Match]:
    """Yield each entry that agrees with the column wherever both have a term, in its plainest reading."""
    values = list(map(real, column.values))
    found: dict[str, Match] = {}
    for first, step, skipped in _ways(column):
        for oeis, terms in _entries(skipped).get(_outline(values[first::step]), ()):
            if oeis not in found and (match := _match(oeis, terms, column, values, first, step, skipped)):
                found[oeis] = match
    yield from found.values()


def plainest(matches: Iterable[Match]) -> list[Match]:
    """Return each entry once."""
    kept: dict[str, Match] = {}
    for match in matches:
        if match.oeis not in kept or match.cost < kept[match.oeis].cost:
            kept[match.oeis] = match
    return list(kept.values())


@memoised(2)
def _entries(skipped: int) -> dict[str, list[tuple[str, list[fmpq]]]]:
    """Return the entries by the outline of their terms, after so many are passed over."""
    by_outline: dict[str, list[tuple[str, list[fmpq]]]] = {}
    for entry in resources.published_terms()["runs"]:
        terms = list(map(fmpq, entry["terms"].split()))
        by_outline.setdefault(_outline(terms[skipped:]), []).append((entry["oeis"], terms))
    return by_outline


def _outline(terms: list[fmpq]) -> str:
    """Return the size of the fifth term over the fourth, which no factor and no sign changes."""
    return str(abs(terms[4] / terms[3])) if len(terms) >= _FEWEST_TERMS and terms[3] else ""


def _ways(column: Column) -> list[tuple[int, int, int]]:
    """Return each reading with the number of the entry's terms to pass over, as 0^0 is a convention."""
    if column.is_a_triangle:
        return [(0, 1, 0)]
    return [*((first, step, 0) for first, step in _READINGS), (1, 1, 1)]


def _match(
    oeis: str, terms: list[fmpq], column: Column, values: list[fmpq], first: int, step: int, skipped: int
) -> Match | None:
    """Return how the entry's terms follow from the values for m = first, first + step, …, if they do."""
    own = values[first::step]
    relation = _relation(terms[skipped:], own, may_alternate=step == 1 and not column.is_a_triangle)
    if relation is None:
        return None
    factor, sign = relation
    what = _multiple(factor * sign**first, sign, column.name)
    if column.is_a_triangle:
        what += ", read by rows"
    else:
        what += f" for m = {first}, {first + step}, {first + 2 * step}, …"
    if skipped:
        what = f"after its first term, {what}"
    numbers = tuple(str(factor * sign**j * value) for j, value in enumerate(own))
    cost = skipped + first + step + (abs(factor) != 1)
    return Match(oeis, what, column.of, column.link, numbers, cost)


def _relation(terms: list[fmpq], values: list[fmpq], may_alternate: bool) -> tuple[fmpq, int] | None:
    """Return c and the sign s with terms[j] = c·s^j·values[j], if there are any."""
    pairs = list(enumerate(zip(terms, values, strict=False)))
    start = next(((j, term / value) for j, (term, value) in pairs if term and value), None)
    if start is None or max(abs(start[1].p), start[1].q) > _LARGEST_FACTOR:
        return None
    place, ratio = start
    for sign in (1, -1) if may_alternate else (1,):
        factor = ratio * sign**place
        if all(term == factor * sign**j * value for j, (term, value) in pairs):
            is_enough = sum(term != 0 for _, (term, _) in pairs) >= _FEWEST_TERMS
            return (factor, sign) if is_enough else None
    return None


def _multiple(factor: fmpq, sign: int, name: str) -> str:
    """Return factor·sign^m·name as a line of text.

    >>> _multiple(fmpq(-2), -1, "C(m)"), _multiple(fmpq(-1, 2), 1, "C(m)")
    ('2·(−1)^(m+1)·C(m)', '−C(m)/2')
    """
    factors = [name]
    if sign < 0:
        factors.insert(0, "(−1)^(m+1)" if factor < 0 else "(−1)^m")
    if abs(factor.p) != 1:
        factors.insert(0, str(abs(factor.p)))
    text = "·".join(factors)
    if factor.q != 1:
        text += f"/{factor.q}"
    return f"−{text}" if factor < 0 < sign else text
