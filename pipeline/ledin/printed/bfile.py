"""One column of whole numbers as the OEIS takes it: a line `index value` for each term, in ASCII."""

from collections.abc import Iterator

from flint import fmpq, fmpz

from ledin.algebra.numbers import in_n
from ledin.algebra.numbers.exact import Number
from ledin.errors import InputError, quoted
from ledin.printed.cells import formula_cell
from ledin.printed.columns import unguarded_formula
from ledin.printed.model import CONSTANT, PrintedTable, Series
from ledin.printed.records import named_cells, padded

_SMALL_PRIME_BITS = 20  # a denominator is searched for primes of this size, and the rest is taken as it is


def as_b_file(table: PrintedTable) -> Iterator[bytes]:
    """Yield the lines. All values are checked before the first, so that a refusal follows no output."""
    column = _column(table)
    series = _only_series(table, column)
    by_m: dict[int, list[Number]] = {}
    for m, row in zip(table.paced(series), series.rows(table.degrees), strict=True):
        cell = named_cells(series, row)[column]
        by_m[m] = padded(in_n.coefficients(cell), m + 1) if table.is_triangle else [cell]
    rationals = {m: [_rational(value, m, column) for value in values] for m, values in by_m.items()}
    _require_whole_numbers(rationals, series.shape.scale)
    terms = [value for values in rationals.values() for value in values]
    indices = range(len(terms)) if table.is_triangle else table.degrees
    for index, term in zip(indices, terms, strict=True):
        yield f"{index} {term}\n".encode()


def _column(table: PrintedTable) -> str:
    if len(table.columns) > 1 or (table.is_triangle and not table.columns):
        raise InputError("a b-file holds one column or one triangle: choose it, as with --column P1")
    return next(iter(table.columns), CONSTANT)


def _only_series(table: PrintedTable, column: str) -> Series:
    """Return the one series. Several count as one if they share the polynomial that is asked for."""
    first, *others = table.series
    if others and (column == CONSTANT or any(one.kin != first.kin for one in others)):
        raise InputError(
            f"a b-file holds one series, and this table has {len(table.series)}: "
            "name one sequence, with one step, shift and power"
        )
    return first


def _rational(value: Number, m: int, column: str) -> fmpq:
    if isinstance(value, fmpq):
        return value
    advice = "add --coefficients" if in_n.degree(value) else "give a sequence in whole numbers"
    shown = quoted(unguarded_formula(formula_cell(value)))
    raise InputError(f"a b-file holds whole numbers, and {column} has {shown} for m = {m}: {advice}")


def _require_whole_numbers(by_m: dict[int, list[fmpq]], scale: str) -> None:
    denominators = {m: _lcm([value.q for value in values]) for m, values in by_m.items()}
    for m, values in by_m.items():
        if denominators[m] != 1:
            fraction = next(value for value in values if value.q != 1)
            clearing = _clearing_scale(denominators)
            whole = f"({scale})*{clearing}" if scale else clearing
            raise InputError(
                f"a b-file holds whole numbers, and m = {m} has {quoted(fraction)}: "
                f"--scale '{whole}' clears the fractions"
            )


def _clearing_scale(denominators: dict[int, fmpz]) -> str:
    """Return a number or a power d^(m+1) that each denominator divides, whichever is the plainer."""
    common = _lcm(list(denominators.values()))
    base = fmpz(1)
    for factor, _ in common.factor_smooth(_SMALL_PRIME_BITS):
        base *= factor
    for m, denominator in denominators.items():
        while (rest := denominator // denominator.gcd(base ** (m + 1))) != 1:
            base *= rest.gcd(base)
    return str(common) if common <= base**2 else f"{base}^(m+1)"


def _lcm(numbers: list[fmpz]) -> fmpz:
    common = fmpz(1)
    for number in numbers:
        common = common.lcm(number)
    return common
