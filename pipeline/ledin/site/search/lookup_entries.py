"""The runs of numbers that a page offers to the lookup, and the OEIS entries that its numbers match."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate

from ledin import resources
from ledin.algebra.numbers.exact import ONE, ZERO, Number
from ledin.algebra.numbers.polynomials import power_of_k
from ledin.formulas.fractions import shown_numbers
from ledin.formulas.printer import as_text, pretty
from ledin.formulas.tidy import product, scaled
from ledin.formulas.tree import Expression, Factor, variable
from ledin.printed.model import constant_name
from ledin.site.search.lookup_index import Run
from ledin.site.search.oeis import Column, Match, matches_of
from ledin.sums.form import Coefficients, Reading
from ledin.sums.formula import monomial, summand_expression
from ledin.sums.summand import Summand

_PARTIAL_SUMS = 20
_FEW_PARTIAL_SUMS = 5
_STEEPEST = 12  # the step times the power, up to which a sum gets all its partial sums
_TRIANGLE_ROWS = 9


def polynomial_runs(title: str, address: str, what: str, by_m: Sequence[Coefficients]) -> Iterator[Run]:
    """The coefficients of one polynomial for each m, and its values at n = 0 down the page."""
    yield Run(
        f"{title}: {what} at n = 0, by m", address + "#m{m}", [str(row[0] if row else 0) for row in by_m]
    )
    yield Run(f"{title}: the triangle of {what}, by rows", f"{address}#m0", list(map(str, _by_rows(by_m))))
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
    """Return the runs of a page of forms with m = 0, 1, …, and the OEIS entries that they match.

    The first run is that of the constants.
    """
    if not readings:
        return [], []
    g = readings[0].summand
    total = sum_in_words(g, symbol)
    constants = [reading.plain[0] if reading.plain else ZERO for reading in readings]
    runs = [Run(f"{title}: constants by m", address + "#m{m}", list(map(str, constants)))]
    columns = [Column(f"{constant_name(g.w)}(m)", total, f"{address}#m1", constants)]
    matches = []
    for run, match in _partial_sums(title, address, symbol, readings):
        runs.append(run)
        matches += match
    if any(len(reading.plain) > 1 for reading in readings):
        # Its values at n = 0 are the constants, which have their run already.
        _, *by_m = polynomial_runs(title, address, "the plain polynomial", [one.plain for one in readings])
        runs += by_m
    for number, exponents in enumerate(g.exponents, 1):
        polynomials = [reading.terms[exponents] for reading in readings]
        if any(polynomials):
            what = f"the factor of {pretty(as_text(scaled(ONE, monomial(g, exponents)), symbol))}"
            runs += polynomial_runs(title, address, what, polynomials)
            columns += _columns_of(f"P{number}", total, f"{address}#m1", polynomials)
    return runs, [match for column in columns for match in matches_of(column)] + matches


def sum_in_words(g: Summand, symbol: str) -> str:
    """Return the sum for any m as a line of text, such as Σ k^m·F(2k)."""
    k_to_m = Factor("letter", "k", exponent=variable("m"))
    return f"Σ {pretty(as_text(product(summand_expression(g, power_of_k(0)), before=(k_to_m,)), symbol))}"


def _columns_of(name: str, total: str, link: str, by_m: Sequence[Coefficients]) -> Iterator[Column]:
    """Yield a polynomial's first two columns of coefficients, and its triangle."""
    constant_terms, linear_terms = ([row[j] if j < len(row) else ZERO for row in by_m] for j in range(2))
    yield Column(f"{name}(m,0)", total, link, constant_terms)
    yield Column(f"[n]{name}(m,n)", total, link, linear_terms)
    yield Column(f"[n^j]{name}(m,n)", total, link, _by_rows(by_m), is_a_triangle=True)


def _by_rows(by_m: Sequence[Coefficients]) -> list[Number]:
    return [coefficient for row in by_m[:_TRIANGLE_ROWS] for coefficient in row]


def _partial_sums(
    title: str, address: str, symbol: str, readings: Sequence[Reading]
) -> Iterator[tuple[Run, list[Match]]]:
    """Yield the values of each sum for n = 0, 1, …, with the entries that have them."""
    g = readings[0].summand
    values = _summand_values(g)
    for m, reading in enumerate(readings):
        sums = list(map(str, accumulate(k**m * value for k, value in enumerate(values, 1))))
        summand = pretty(as_text(summand_expression(g, reading.f), symbol))
        link = f"{address}#m{m}"
        matches = []
        for entry in resources.published_terms()["sums"]:
            terms = entry["terms"].split()
            if terms == sums[: len(terms)]:
                matches.append(Match(entry["oeis"], entry["relation"], f"S(n) = Σ {summand}", link))
        yield Run(f"{title}: partial sums of {summand}", link, ["0", *sums]), matches


def _summand_values(g: Summand) -> list[Number]:
    """Return the summand for k = 1, 2, …, or only for a few k if it grows fast."""
    growth = g.h * g.s
    if abs(growth) > _STEEPEST:
        return [g.value(k) for k in range(1, _FEW_PARTIAL_SUMS + 1)]
    if growth <= 0:
        return [g.value(k) for k in range(1, _PARTIAL_SUMS + 1)]
    terms = g.w.terms(g.h * _PARTIAL_SUMS, g.h + g.r)[:: g.h]
    return [g.x**k * term**g.s for k, term in enumerate(terms, 1)]
