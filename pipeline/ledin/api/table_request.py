"""Checks what is asked of a table, and turns it into series.

All is refused here, before any row is worked out.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from importlib.util import find_spec
from itertools import cycle, product
from typing import cast

from flint import fmpq

from ledin.algebra.numbers.exact import ONE, ZERO, Number
from ledin.algebra.numbers.quotient import letters_in
from ledin.algebra.recurrences.recurrence import Recurrence
from ledin.api.ranges import Several, is_a_range, items_of, whole_numbers
from ledin.api.sequences import Sequence
from ledin.errors import InputError, quoted
from ledin.formulas.tree import letters_of
from ledin.formulas.typed import as_typed
from ledin.printed.cells import formula_cell
from ledin.printed.columns import unguarded_formula
from ledin.printed.model import CONSTANT, NO_SYMBOL, Series
from ledin.sums import limits
from ledin.sums.prover import Prover
from ledin.sums.rows import change_of_terms, proven_rows, proven_triangle
from ledin.sums.shape import TAKEN_LETTERS, Shape, as_a_family, check_letters_are_free
from ledin.sums.summand import Summand, is_lucas_weight, lucas_weight
from ledin.values import Parameter, to_formula, to_integer

MAX_SERIES = 2000

_SYMBOLS = "wuvyzgfhUVWXYZ"  # for sequences without a symbol
_LARGE_M = 100  # from here on a triangle is worth the import of numpy


@dataclass(frozen=True)
class Request:
    sequences: list[Sequence]
    degrees: list[int]
    weight: Parameter
    step: Several
    shift: Several
    power: Several
    terms: Several | None
    is_convolution: bool
    scale: Parameter | None
    symbol: str | None
    has_one_caption: bool  # as the constants alone have

    def series(self) -> list[Series]:
        """Return a series for each sequence with each step, shift and power."""
        x = None if is_lucas_weight(self.weight) else to_formula(self.weight)
        steps, shifts, powers = _steps(self.step), _shifts(self.shift), _powers(self.power)
        check_count(len(self.sequences) * len(steps) * len(shifts) * len(powers))
        letters = _letters(self.sequences, x, shifts)
        scale = _scale_text(self.scale)
        terms = None if self.terms is None else list(items_of(self.terms))
        found = []
        for sequence in self._named(letters):
            w = sequence._w
            if sequence._is_family:
                w = as_a_family(w, letters | {sequence._symbol})
            for h, shift, s in product(steps, shifts, powers):
                r, shift_letter = (shift, "") if isinstance(shift, int) else (0, shift)
                limits.check_shape_of_a_table(Shape(Summand(w, ONE, h, r, s)), [0])  # 1/V(h) is work already
                g = Summand(w, lucas_weight(w, h) if x is None else x, h, r, s)
                shape = Shape(g, shift_letter, _terms(terms, w), self.is_convolution, scale)
                limits.check_shape_of_a_table(shape, self.degrees)
                found.append(self._series(sequence, shape))
        _check_terms_and_scale([one.shape for one in found], self.degrees)
        return found

    def _named(self, letters: frozenset[str]) -> Iterator[Sequence]:
        """Yield the sequences, each with a symbol.

        Those without one that share a caption get different ones.
        """
        own = {one._symbol for one in self.sequences if one._symbol != NO_SYMBOL}
        if clash := own & letters:
            raise InputError(f"{min(clash)} is the symbol of a sequence in this table: take another letter")
        pool = [name for name in _SYMBOLS if name not in letters | own and name != self.symbol]
        if self.symbol is not None:
            _check_symbol(self.symbol, letters | own, self.sequences)
            pool.insert(0, self.symbol)
        unused: dict[object, Iterator[str]] = {}
        for sequence in self.sequences:
            caption = None if self.has_one_caption else (sequence._w.coefficients, sequence._w.constant)
            if sequence._symbol == NO_SYMBOL:
                sequence = replace(sequence, _symbol=next(unused.setdefault(caption, cycle(pool))))
            yield sequence

    def _series(self, sequence: Sequence, shape: Shape) -> Series:
        g = shape.g
        is_rational = not (g.letters or g.is_complex or shape.is_reshaped)
        is_large = is_rational and self.degrees[-1] >= _LARGE_M and not Prover(g).depth
        identifier = sequence._id or _label(g.w, sequence._is_family)
        rows = partial(proven_rows, shape)
        has_numpy = is_large and find_spec("numpy")  # a browser has none
        triangle = partial(proven_triangle, g) if has_numpy else None
        return Series(
            shape, rows, identifier, sequence._name, sequence._symbol, sequence._is_family, triangle
        )


def families(pairs: Iterable[object]) -> list[Sequence]:
    """Return the family of each pair. A part may be a range, from which q = 0 is left out."""
    found: list[Sequence] = []
    for pair in pairs:
        parts = list(pair) if isinstance(pair, Iterable) and not isinstance(pair, str) else []
        if len(parts) != 2:
            raise InputError(f"a pair needs the two numbers p and q, as in pq=[(1, -1)], not {quoted(pair)}")
        ps, qs = _values("p", parts[0]), _values("q", parts[1])
        if len(qs) > 1:
            qs = [q for q in qs if q]
        check_count(len(found) + len(ps) * len(qs))
        found += [Sequence(Recurrence.horadam(ZERO, ZERO, p, q), _is_family=True) for p, q in product(ps, qs)]
    return found


def chosen_columns(names: str | Iterable[str]) -> frozenset[str]:
    """Return the names as the columns spell them. Each may be given in any letter case."""
    chosen = set()
    for name in (part.strip() for one in items_of(names) for part in str(one).split(",")):
        if not re.fullmatch(rf"(?i)P[1-9][0-9]{{0,2}}|{CONSTANT}", name):
            raise InputError(f"unknown column {quoted(name)}; the columns are P1, P2, … and {CONSTANT}")
        chosen.add(CONSTANT if name.lower() == CONSTANT else name.upper())
    return frozenset(chosen)


def check_columns(columns: frozenset[str], series: list[Series], is_triangle: bool) -> None:
    there = {name for one in series for name in one.polynomials}
    if missing := columns - there - {CONSTANT}:
        raise InputError(f"this table has no column {min(missing)}: its last polynomial is P{len(there)}")
    if is_triangle and CONSTANT in columns and not series[0].shape.is_convolution:
        raise InputError("the constant is free of n, so it has no triangle: leave out --coefficients")


def check_count(count: int) -> None:
    if count > MAX_SERIES:
        raise InputError(f"{count:,} series of sequences and pairs are past the limit of {MAX_SERIES:,}")


def _values(name: str, part: Parameter | range) -> list[Number]:
    if not is_a_range(part):
        return [to_formula(cast(Parameter, part))]
    check = partial(limits.check_at_most, f"in a range, {name}", limit=MAX_SERIES)
    return list(map(fmpq, whole_numbers(name, cast(Several, part), check)))


def _steps(given: Several) -> list[int]:
    given = list(items_of(given))
    if any(map(_is_a_letter, given)):
        raise InputError('a table takes no letter for the step: try `ledin solve "sum(k=1..n) k*F(h*k)"`')
    return _whole_numbers("the step", given, limits.MAX_STEP)


def _shifts(given: Several) -> list[int | str]:
    """Return the numbers, and then the letter if there is one."""
    items = list(items_of(given))
    letters = sorted({str(item).strip() for item in items if _is_a_letter(item)})
    if len(letters) > 1 or (letters and not re.fullmatch("[A-Za-z]", letters[0])):
        raise InputError(f"the shift is whole numbers or one letter, such as -2..2 or r, not {quoted(given)}")
    numbers = [item for item in items if not _is_a_letter(item)]
    if letters and not numbers:
        return [*letters]
    return [*_whole_numbers("the shift", numbers, limits.MAX_SHIFT), *letters]


def _powers(given: Several) -> list[int]:
    return _whole_numbers("the power", given, limits.MAX_POWER)


def _whole_numbers(name: str, given: Several, limit: int) -> list[int]:
    """Return a range or a list as -m takes it. A single number may be any arithmetic, as in `ledin form`."""
    items = list(items_of(given))
    if len(items) == 1 and not is_a_range(items[0]):
        return [to_integer(name, items[0])]
    return whole_numbers(name, items, partial(limits.check_at_most, name, limit=limit))


def _is_a_letter(item: object) -> bool:
    """Return whether it has a letter, other than the e of 1e3."""
    return isinstance(item, str) and bool(re.search(r"(?<![\d.])[eE]|[A-DF-Za-df-z]", item))


def _letters(sequences: list[Sequence], x: Number | None, shifts: list[int | str]) -> frozenset[str]:
    """Return the letters that the user has given a meaning."""
    values = [
        value for one in sequences for value in (*one._w.coefficients, *one._w.initial, one._w.constant)
    ]
    parameters = letters_in([*values, x or ZERO])
    shift = {r for r in shifts if isinstance(r, str)}
    check_letters_are_free(parameters | shift)
    if both := parameters & shift:
        raise InputError(f"{min(both)} cannot be both the shift and a parameter: use another letter for one")
    return parameters | shift


def _check_symbol(symbol: str, taken: frozenset[str], sequences: list[Sequence]) -> None:
    if not isinstance(symbol, str) or not re.fullmatch("[A-Za-z]{1,10}", symbol):
        raise InputError(f"a symbol is up to ten letters from A to Z, such as T or Fk, not {quoted(symbol)}")
    if symbol in taken or symbol in TAKEN_LETTERS:
        raise InputError(f"the letter {symbol} has a meaning in this table already: take another symbol")
    if all(one._symbol != NO_SYMBOL for one in sequences):
        raise InputError("a symbol is for a sequence that has none, and each sequence here has its own")


def _terms(given: Several | None, w: Recurrence) -> tuple[int, ...]:
    """Return the offsets in the order given, or none if they are the usual ones."""
    if given is None:
        return ()
    offsets: list[int] = []
    for item in items_of(given):
        offsets += _whole_numbers("the offset of a term", item, limits.MAX_STEP)
    if len(offsets) != w.order:
        raise InputError(f"a recurrence of order {w.order} needs {w.order} terms, not {len(offsets)}")
    return () if offsets == list(range(w.order)) else tuple(offsets)


def _scale_text(given: Parameter | None) -> str:
    if given is None:
        return ""
    text = given.strip() if isinstance(given, str) else unguarded_formula(formula_cell(to_formula(given)))
    as_typed(text)  # raises if it is no formula
    return "" if text == "1" else text


def _check_terms_and_scale(shapes: list[Shape], degrees: list[int]) -> None:
    """Raise InputError for terms that depend on each other, and for a scale that fails at some m."""
    for shape in shapes:
        if shape.terms:
            change_of_terms(shape)  # raises if they depend on each other
    first = shapes[0]
    if not first.scale:
        return
    known = frozenset("m").union(*(shape.letters for shape in shapes))
    if unknown := letters_of(as_typed(first.scale)) - known:
        raise InputError(f"the scale is a formula in m and the table's letters, and {min(unknown)} is none")
    scales = []
    for m in reversed(degrees):
        try:
            scales.append(first.scale_at(m))
        except InputError as error:
            raise InputError(f"the scale, for m = {m}: {error}") from error
    if not any(scales):
        raise InputError("the scale must not be 0")


def _label(w: Recurrence, is_family: bool) -> str:
    """Return the numbers by which a sequence goes that is in no catalog.

    A family of second order needs none.
    """
    if w.is_horadam:
        return "" if is_family else f"horadam({_listed([*w.initial, *w.pq])})"
    runs = [w.coefficients, w.initial]
    if w.constant:
        runs.append((w.constant,))
    return f"recurrence({'; '.join(map(_listed, runs))})"


def _listed(values: Iterable[Number]) -> str:
    return " ".join(str(value).replace(" ", "") for value in values)
