"""Sequences as the public functions take them: by a name, or by their numbers."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path

from ledin.algebra.numbers.exact import ZERO, Number
from ledin.algebra.recurrences.recurrence import Recurrence
from ledin.errors import InputError, quoted
from ledin.values import Parameter, to_formula, to_number


@dataclass(frozen=True)
class Sequence:
    """A linear recurrence sequence, as `sequence`, `horadam` and `recurrence` return it."""

    _w: Recurrence
    _symbol: str = "w"
    _id: str = field(default="", compare=False)  # with the name, its labels in a catalog
    _name: str = field(default="", compare=False)
    _is_family: bool = False  # if so, its first terms are letters, which its table chooses


def sequence(name: str, catalog: str | Path | None = None) -> Sequence:
    """The sequence with this id, name, alias or A-number, in any letter case.

    The catalog is the given one. Else it is data/catalog.toml, and for a name not there the packaged one.

    >>> sequence("a000045") == sequence("Fibonacci")
    True
    """
    from ledin.catalog.reader import find_or_packaged, locate, read_catalog  # a table of pairs needs none

    known = read_catalog(locate(catalog), check_sizes=False)
    found = find_or_packaged(known, name) if catalog is None else known.find(name)
    return Sequence(found.w, found.symbol, found.id, found.name)


def horadam(a: Parameter, b: Parameter, p: Parameter, q: Parameter) -> Sequence:
    """w(0) = a, w(1) = b and w(j) = p·w(j−1) − q·w(j−2). Mind the sign: Fibonacci has q = −1.

    >>> from ledin import sum_value
    >>> print(sum_value(horadam("i", 1, 1, -1), m=0, n=3))  # 1, 1 + i, 2 + i
    4+2i
    """
    return Sequence(Recurrence.horadam(*map(to_formula, (a, b, p, q))))


def recurrence(
    coefficients: Iterable[Parameter], initial: Iterable[Parameter] | None = None, constant: Parameter = 0
) -> Sequence:
    """w(j) = c1·w(j−1) + … + cd·w(j−d) + constant, from w(0), …, w(d−1).

    For `table` they may be text with letters, and without `initial` it is a family.

    >>> from ledin import sum_value
    >>> print(sum_value(recurrence([1, 1], [1, 1], constant=1), m=0, n=4))  # 1 + 3 + 5 + 9
    18
    """
    rule = list_of_numbers(coefficients, to_formula)
    first = (ZERO,) * len(rule) if initial is None else list_of_numbers(initial, to_formula)
    return Sequence(Recurrence(rule, first, to_formula(constant)), _is_family=initial is None)


def resolved(w: str | Sequence, catalog: str | Path | None = None) -> Sequence:
    if not isinstance(w, str | Sequence):
        raise InputError(f"{quoted(w)} is not a sequence: give a name, or use horadam() or recurrence()")
    return sequence(w, catalog) if isinstance(w, str) else w


def recurrence_of(
    coefficients: list[str] | None, initial: list[str] | None, constant: str | None
) -> Sequence | None:
    """Return the sequence of the options --recurrence, --initial and --constant, if they are given."""
    if coefficients is None:
        if initial is not None or constant is not None:
            raise InputError("--initial and --constant go only with --recurrence")
        return None
    return recurrence(coefficients, initial, 0 if constant is None else constant)


def horadam_of(numbers: list[str]) -> Sequence:
    """Return the sequence of the option --horadam."""
    if len(numbers) != 4:
        raise InputError(f"--horadam needs the four numbers a,b,p,q, not {len(numbers)}")
    return horadam(*numbers)


def list_of_numbers(
    values: Iterable[Parameter], read: Callable[[Parameter], Number] = to_number
) -> tuple[Number, ...]:
    if isinstance(values, str):
        raise InputError(f"give a list of numbers, not the text {quoted(values)}")
    return tuple(map(read, values))
