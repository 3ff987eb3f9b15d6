"""The runs of numbers that a page offers to the lookup, and the OEIS entries that its numbers match."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate

from ledin import resources
from ledin.algebra.numbers.exact import ONE, ZERO, Number
from ledin.formulas.fractions import shown_numbers
from ledin.formulas.printer import as_text, pretty
from ledin.formulas.tidy import scaled
from ledin.formulas.tree import Expression
from ledin.site.search.lookup_index import Run
from ledin.sums.form import Coefficients, Reading
from ledin.sums.formula import monomial, summand_expression
from ledin.sums.summand import Summand

_PARTIAL_SUMS = 20
_FEW_PARTIAL_SUMS = 5
_STEEPEST = 12  # the step times the power, up to which a sum gets all its partial sums
_TRIANGLE_ROWS = 8


@dataclass(frozen=True)
class Match:
    oeis: str
    label: str
    link: str
    relation: str = ""  # of a sum S(n); a run by m matches up to sign


def polynomial_runs(title: str, address: str, what: str, by_m: Sequence[Coefficients]) -> Iterator[Run]:
    """The coefficients of one polynomial for each m, and its values at n = 0 down the page."""
    yield Run(
        f"{title}: {what} at n = 0, by m", address + "#m{m}", [str(row[0] if row else 0) for row in by_m]
    )
    for m, row in enumerate(by_m):
        numbers = list(map(str, row))
        printed = [number for number in numbers if number != "0"]
        for listed in [numbers] if printed == numbers else [numbers, printed]:
            if listed:
                yield Run(f"{title}: coefficients in {what} for m = {m}", f"{address}#m{m}", listed)


def runs_over_a_denominator(title: str, address: str, by_m: Iterable[Iterable[Expression]]) -> Iterator[Run]:
    """The numbers that a page shows where it takes out a common denominator."""
    for m, parts in enumerate(by_m):
        for numbers in filter(None, map(shown_numbers, parts)):
            yield Run(f"{title}: a denominator and its coefficients for m = {m}", f"{address}#m{m}", numbers)


def page_runs(
    title: str, address: str, symbol: str, readings: Sequence[Reading]
) -> tuple[list[Run], list[Match]]:
    """Return the runs of a page of forms with m = 0, 1, …, and the OEIS entries that they match."""
    if not readings:
        return [], []
    g = readings[0].summand
    constants = [str(reading.plain[0] if reading.plain else 0) for reading in readings]
    runs = [Run(f"{title}: constants by m", address + "#m{m}", constants)]
    matches = list(matching_entries(runs[0]))
    for run in _partial_sums(title, address, symbol, readings):
        runs.append(run)
        matches += _matching_sums(run)
    if any(len(reading.plain) > 1 for reading in readings):
        # Its values at n = 0 are the constants, which have their run already.
        _, *by_m = polynomial_runs(title, address, "the plain polynomial", [one.plain for one in readings])
        runs += by_m
    for exponents in g.exponents:
        polynomials = [reading.terms[exponents] for reading in readings]
        if any(polynomials):
            what = f"the factor of {pretty(as_text(scaled(ONE, monomial(g, exponents)), symbol))}"
            at_zero, *by_m = polynomial_runs(title, address, what, polynomials)
            by_rows = [str(c) for row in polynomials[:_TRIANGLE_ROWS] for c in row]
            runs += [at_zero, *by_m]
            matches += matching_entries(at_zero)
            matches += matching_entries(Run(f"{title}: {what}, by rows", address + "#m0", by_rows))
    return runs, matches


def _partial_sums(title: str, address: str, symbol: str, readings: Sequence[Reading]) -> Iterator[Run]:
    """Yield the values of each sum for n = 0, 1, …."""
    g = readings[0].summand
    values = _summand_values(g)
    for m, reading in enumerate(readings):
        sums = accumulate((k**m * value for k, value in enumerate(values, 1)), initial=ZERO)
        label = f"partial sums of {pretty(as_text(summand_expression(g, reading.f), symbol))}"
        yield Run(f"{title}: {label}", f"{address}#m{m}", list(map(str, sums)))


def _matching_sums(run: Run) -> Iterator[Match]:
    _, *from_one = run.numbers
    for entry in resources.published_terms()["sums"]:
        terms = entry["terms"].split()
        if terms == from_one[: len(terms)]:
            yield Match(entry["oeis"], run.label, run.link, entry["relation"])


def matching_entries(run: Run) -> Iterator[Match]:
    """The first term is left out, as 0^0 makes it a matter of convention."""
    numbers = [number.lstrip("-") for number in run.numbers]
    for entry in resources.published_terms()["runs"]:
        terms = entry["terms"].replace("-", "").split()
        if terms[1:] == numbers[1 : len(terms)]:
            yield Match(entry["oeis"], run.label, run.link.replace("{m}", "1"))


def _summand_values(g: Summand) -> list[Number]:
    """Return the summand for k = 1, 2, …, or only for a few k if it grows fast."""
    growth = g.h * g.s
    if abs(growth) > _STEEPEST:
        return [g.value(k) for k in range(1, _FEW_PARTIAL_SUMS + 1)]
    if growth <= 0:
        return [g.value(k) for k in range(1, _PARTIAL_SUMS + 1)]
    terms = g.w.terms(g.h * _PARTIAL_SUMS, g.h + g.r)[:: g.h]
    return [g.x**k * term**g.s for k, term in enumerate(terms, 1)]
