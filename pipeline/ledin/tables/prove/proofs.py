"""What each series of stored rows claims, which rows it needs, and the proof of that claim.

A claim is proven in units: the rows of one m, or all rows of a run of constants. A cell is what remains
of a row's key within its unit. A flaw names the cell, and says what is wrong with it.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TypeAlias, TypeVar

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz_poly

from ledin.algebra.numbers.exact import ONE
from ledin.algebra.numbers.polynomials import polynomial_from, power_of_k
from ledin.algebra.numbers.quotient import letters_in
from ledin.algebra.recurrences.recurrence import Recurrence
from ledin.caches import memoised
from ledin.catalog import NamedSequence
from ledin.errors import InputError, quoted
from ledin.printed.model import Series
from ledin.printed.statement import conditions_cell
from ledin.sums import crosscheck, general, shape
from ledin.sums.limits import check_form, check_m, check_shape_of_a_table
from ledin.sums.prover import Prover, first_wrong_constant
from ledin.sums.row_prover import RowProver
from ledin.sums.summand import Summand
from ledin.tables import cell_text
from ledin.tables.formula_cells import read_formula
from ledin.tables.inventory import exponents_text, variant_summand
from ledin.tables.schema import (
    CONSTANT,
    CONSTANTS,
    EULERIAN,
    FORMS,
    GENERAL,
    POLYNOMIALS,
    VARIANTS,
    Row,
    StoredTable,
)

Values: TypeAlias = Mapping[Row, Row]  # cell → the row's values
Value = TypeVar("Value")

_FAILS = "the proof fails here"
_prover = memoised(64)(Prover)
_row_prover = memoised(4)(RowProver)


class Flaw(Exception):
    def __init__(self, cell: Row, cause: str) -> None:
        self.cell, self.cause = cell, cause


@dataclass(frozen=True)
class Constants:
    w: Recurrence
    r: int

    def cells(self, m: int) -> list[Row]:
        return [(str(j),) for j in range(m + 1)]

    def prove(self, m: int, values: Values) -> None:
        constants = [_read(cell_text.ratio, values, cell) for cell in self.cells(m)]
        if (wrong := first_wrong_constant(self.w, self.r, constants)) is not None:
            raise Flaw((str(wrong),), _FAILS)
        if disputed := crosscheck.disputed_constant(self.w, self.r, constants):
            wrong, result = disputed
            raise Flaw((str(wrong),), f"disagrees with the paper's {result}")


@dataclass(frozen=True)
class Polynomials:
    g: Summand  # with arbitrary initial terms, for the direct sums
    max_m: int
    members: tuple[tuple[Recurrence, str], ...] = ()  # sequences of this family, with their stored C(m,0)

    def cells(self, m: int) -> list[Row]:
        return [(str(j),) for j in range(m + _prover(self.g).depth + 1)]

    def prove(self, m: int, values: Values) -> None:
        P = [
            polynomial_from([_read(cell_text.ratio, values, cell, i) for cell in self.cells(m)])
            for i in range(2)
        ]
        if wrong := _wrong_coefficient(self.g, m, P):
            raise Flaw((str(wrong[1]),), f"{_FAILS}, in P{wrong[0] + 1}")
        if result := crosscheck.disputed_polynomials(self.g.w, m, self.max_m, P):
            raise Flaw(("0",), f"disagrees with the paper's {result}")
        own = -(fmpq_mat([[P[0][0], P[1][0]]]) * self.g.columns[0])[0, 0]
        sums = [(Summand(w), cell_text.ratio(text)) for w, text in self.members] or [(self.g, own)]
        for g, constant in sums:
            _check_sums(g, m, P, constant, ("0",))


@dataclass(frozen=True)
class Forms:
    family: shape.Shape

    def cells(self, m: int) -> list[Row]:
        return [()]  # one row holds all of it

    def prove(self, m: int, values: Values) -> None:
        *P, constant = (_read(read_formula, values, (), place) for place in range(3))
        row = shape.Row(m, P, constant)
        has_strange_letters = not letters_in([*P, constant]) <= self.family.letters | {"n"}
        if has_strange_letters or not _row_prover(self.family).proves(row):
            raise Flaw((), _FAILS)
        *_, stated = values[()]
        needed = conditions_cell(Series(self.family, lambda _: iter([row])), [row])
        if stated != needed:
            raise Flaw((), f"its conditions are not {needed}")


@dataclass(frozen=True)
class Variant:
    g: Summand

    def cells(self, m: int) -> list[Row]:
        powers = range(m + _prover(self.g).depth + 1)
        return [
            (CONSTANT, "0"),
            *((text, str(j)) for text in map(exponents_text, self.g.exponents) for j in powers),
        ]

    def prove(self, m: int, values: Values) -> None:
        constant_cell, *cells = self.cells(m)
        numbers = [_read(cell_text.ratio, values, cell) for cell in cells]
        length = len(cells) // len(self.g.exponents)  # of each polynomial
        P = [polynomial_from(numbers[i : i + length]) for i in range(0, len(cells), length)]
        if wrong := _wrong_coefficient(self.g, m, P):
            state, power = wrong
            raise Flaw(cells[state * length + power], _FAILS)
        _check_sums(self.g, m, P, _read(cell_text.ratio, values, constant_cell), constant_cell)


@dataclass(frozen=True)
class General:
    def cells(self, m: int) -> list[Row]:
        return [*((part, str(j)) for part in ("P1", "P2") for j in range(m + 1)), ("C", "0")]

    def prove(self, m: int, values: Values) -> None:
        for cell in self.cells(m):
            if values[cell][1] != (expected := general.denominator_text(m - int(cell[1]) + 1)):
                raise Flaw(cell, f"{_FAILS}: the denominator is not {expected}")
        numerators = [_read(general.parse_polynomial, values, cell) for cell in self.cells(m)]
        form = general.GeneralForm(numerators[: m + 1], numerators[m + 1 : -1], numerators[-1])
        if wrong := general.first_wrong_part(form):
            raise Flaw((wrong[0], str(wrong[1])), _FAILS)


@dataclass(frozen=True)
class Eulerian:
    def cells(self, m: int) -> list[Row]:
        return [(str(j),) for j in range(m + 1)]

    def prove(self, m: int, values: Values) -> None:
        """By the definition: Σ(j) A(m,j)·x^j = (1−x)^(m+1)·Σ(k≥0) k^m·x^k."""
        row = (fmpz_poly([1, -1]) ** (m + 1)).mul_low(fmpz_poly([k**m for k in range(m + 1)]), m + 1)
        for j, cell in enumerate(self.cells(m)):
            if _read(cell_text.ratio, values, cell) != row[j]:
                raise Flaw(cell, _FAILS)


Claim: TypeAlias = Constants | Polynomials | Forms | Variant | General | Eulerian


Sequences: TypeAlias = Mapping[str, NamedSequence]


def claim_of(table: StoredTable, series: Row, max_m: int, sequences: Sequences) -> Claim:
    """What this series of rows claims. Raises InputError for one that is malformed or past the limits."""
    return CLAIMS[table](series, max_m, sequences)


def _constants(series: Row, max_m: int, sequences: Sequences) -> Claim:
    g = Summand(_named(series[0], sequences), r=cell_text.integer(series[1]))
    check_form(g, max_m)
    return Constants(g.w, g.r)


def _polynomials(series: Row, max_m: int, _: Sequences) -> Claim:
    g = Summand(Recurrence.horadam(ONE + ONE, ONE, *map(cell_text.plain, series)))
    check_form(g, max_m)
    return Polynomials(g, max_m)


def _forms(series: Row, max_m: int, _: Sequences) -> Claim:
    family = shape.family_shape(*map(read_formula, series))
    check_shape_of_a_table(family, [max_m])
    return Forms(family)


def _variant(series: Row, max_m: int, sequences: Sequences) -> Claim:
    g = variant_summand(_named(series[0], sequences), series)
    check_form(g, max_m)
    return Variant(g)


def _general(_series: Row, max_m: int, _: Sequences) -> Claim:
    check_m(max_m, general.MAX_M)
    return General()


def _named(name: str, sequences: Sequences) -> Recurrence:
    if name not in sequences:
        raise InputError(f"the sequence {quoted(name)} is missing from the table of sequences")
    return sequences[name].w


# For the tables by m. Those whose rows stand alone are proven by numbered.py.
CLAIMS: dict[StoredTable, Callable[[Row, int, Sequences], Claim]] = {
    CONSTANTS: _constants,
    POLYNOMIALS: _polynomials,
    FORMS: _forms,
    VARIANTS: _variant,
    GENERAL: _general,
    EULERIAN: lambda *_: Eulerian(),
}


def _read(parse: Callable[[str], Value], values: Values, cell: Row, place: int = 0) -> Value:
    try:
        return parse(values[cell][place])
    except InputError as error:
        raise Flaw(cell, str(error)) from error


def _check_sums(g: Summand, m: int, P: list[fmpq_poly], constant: fmpq, cell: Row) -> None:
    if not _prover(g).matches_sums(power_of_k(m), P, constant):
        raise Flaw(cell, f"{_FAILS}: the form differs from the direct sum")
    if result := crosscheck.disputed_form(g, m, P, constant):
        raise Flaw(cell, f"disagrees with the paper's {result}")


def _wrong_coefficient(g: Summand, m: int, P: list[fmpq_poly]) -> tuple[int, int] | None:
    """Return the state and the power of n that would explain a failed proof, or None if P is proven."""
    prover = _prover(g)
    f = power_of_k(m)
    if prover.proves_row(f, P):
        return None
    residual = prover.residual(f, P)
    highest_power = m + prover.depth
    degree = max(entry.degree() for entry in residual)
    # A wrong coefficient leaves a residual of its own degree, or of one less.
    for power in range(max(degree, 0), min(degree + 1, highest_power) + 1):
        for state in range(len(P)):
            change = [power_of_k(power) if i == state else fmpq_poly() for i in range(len(P))]
            if _is_a_multiple(residual, prover.residual(fmpq_poly(), change)):
                return state, power
    return 0, min(max(degree, 0), highest_power)


def _is_a_multiple(residual: list[fmpq_poly], effect: list[fmpq_poly]) -> bool:
    """Return whether the residual is the effect times a number that is not 0."""
    for wrong, caused in zip(residual, effect, strict=True):
        if caused:
            size = wrong.leading_coefficient() / caused.leading_coefficient()
            return bool(size) and residual == [entry * size for entry in effect]
    return not any(residual)
