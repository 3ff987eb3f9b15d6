"""The runs of numbers that a page offers to the lookup, and the OEIS entries that its numbers match."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate

from ledin import resources
from ledin.algebra.numbers.exact import ZERO, Number
from ledin.formulas.fractions import shown_numbers
from ledin.formulas.printer import as_text, pretty
from ledin.formulas.tidy import scaled
from ledin.formulas.tree import Expression
from ledin.site.search.lookup_index import Run
from ledin.sums.form import Coefficients, Reading
from ledin.sums.formula import monomial, summand_expression
from ledin.sums.summand import Summand

_PARTIAL_SUMS = 20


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
    """For a page of forms with m = 0, 1, …."""
    if not readings:
        return [], []
    g = readings[0].summand
    constants = [str(reading.plain[0] if reading.plain else 0) for reading in readings]
    runs = [Run(f"{title}: constants by m", address + "#m{m}", constants)]
    matches = list(matching_entries(runs[0]))
    values = _summand_values(g)
    for m, reading in enumerate(readings):
        sums = list(map(str, accumulate((k**m * value for k, value in enumerate(values, 1)), initial=ZERO)))
        label = f"partial sums of {pretty(as_text(summand_expression(g, reading.f), symbol))}"
        runs.append(Run(f"{title}: {label}", f"{address}#m{m}", sums))
        for entry in resources.published_terms()["sums"]:
            if (terms := entry["terms"].split()) == sums[1 : len(terms) + 1]:
                matches.append(Match(entry["oeis"], runs[-1].label, runs[-1].link, entry["relation"]))
    if any(len(reading.plain) > 1 for reading in readings):
        runs += list(polynomial_runs(title, address, "the plain polynomial", [r.plain for r in readings]))[1:]
    for exponents in g.exponents:
        by_m = [reading.terms[exponents] for reading in readings]
        what = f"the factor of {pretty(as_text(scaled(ZERO + 1, monomial(g, exponents)), symbol))}"
        if any(by_m):
            found = list(polynomial_runs(title, address, what, by_m))
            triangle = Run(
                f"{title}: {what}, by rows", address + "#m0", [str(c) for row in by_m[:8] for c in row]
            )
            runs += found
            matches += [*matching_entries(found[0]), *matching_entries(triangle)]
    return runs, matches


def matching_entries(run: Run) -> Iterator[Match]:
    """The first term is left out, as 0^0 makes it a matter of convention."""
    numbers = [number.lstrip("-") for number in run.numbers]
    for entry in resources.published_terms()["runs"]:
        terms = entry["terms"].replace("-", "").split()
        if terms[1:] == numbers[1 : len(terms)]:
            yield Match(entry["oeis"], run.label, run.link.replace("{m}", "1"))


def _summand_values(g: Summand) -> list[Number]:
    if not 0 < g.h * g.s <= 12:
        return [g.value(k) for k in range(1, (_PARTIAL_SUMS if abs(g.h * g.s) <= 12 else 5) + 1)]
    terms = g.w.terms(g.h * _PARTIAL_SUMS, g.h + g.r)[:: g.h]
    return [g.x**k * term**g.s for k, term in enumerate(terms, 1)]
