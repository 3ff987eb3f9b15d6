"""Any sum on demand: Σ(k=1..n) k^m · weight^k · w(step·k + shift)^power."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from flint import fmpq, fmpq_poly

from ledin.algebra.numbers.exact import real
from ledin.algebra.numbers.gaussian import Gaussian
from ledin.algebra.numbers.polynomials import power_of_k
from ledin.algebra.numbers.quotient import letters_in
from ledin.api.door import door
from ledin.api.sequences import Sequence, list_of_numbers, resolved
from ledin.errors import BuildError, InputError, quoted
from ledin.formulas.exports import export
from ledin.formulas.printer import FORMATS, dialect_name
from ledin.sums import limits, power_sums, solver
from ledin.sums.evaluate import finite_sum, infinite_sum
from ledin.sums.form import ClosedForm, reading
from ledin.sums.formula import as_json, define, formula
from ledin.sums.prover import Prover
from ledin.sums.splitting import split
from ledin.sums.summand import Summand, is_lucas_weight, lucas_weight
from ledin.values import Parameter, Value, to_count, to_integer, to_number, to_value

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Form:
    """A proven closed form, as `closed_form` returns it. `str` gives it as text."""

    _form: ClosedForm = field(repr=False)
    _symbol: str = field(repr=False)

    @property
    def terms(self) -> dict[tuple[int, ...], list[Value]]:
        """The strict form: for the exponents of w(hn+r), w(hn+r+1), …, the coefficients of n^0, n^1, …."""
        return {exponents: list(map(to_value, values)) for exponents, values in self._form.terms.items()}

    @property
    def constant(self) -> Value:
        return to_value(self._form.constant)

    @door()
    def __call__(self, n: int) -> Value:
        """Return the exact value of the sum up to n.

        >>> closed_form("pell", 1)(3)  # 1·1 + 2·2 + 3·5
        Fraction(20, 1)
        """
        return to_value(finite_sum(self._form.summand, self._form.f, to_count(n)))

    def export(self, format: str = "text", *, subscripts: bool = False) -> str:
        """The form as text, latex, json, python, sympy, pari, maxima, mathematica or lean.

        With `subscripts`, LaTeX has F_{n+1} for F(n + 1), and can break across lines.
        """
        language = dialect_name(format, subscripts)
        if format == "lean":
            from ledin.lean.claims import form_file

            with door():
                return form_file(self._form, self._symbol)
        if format not in FORMATS:
            raise InputError(f"unknown format {quoted(format)}; the formats are {', '.join(FORMATS)}, lean")
        if format == "json":
            return as_json(self._form)
        summand = self._form.summand
        return export(
            formula(reading(self._form, split(summand.B)), self._symbol, define(summand.w)), language
        )

    def __str__(self) -> str:
        return self.export()

    def __repr__(self) -> str:
        return f"<Form: {self}>"

    def _repr_latex_(self) -> str:
        return f"$${self.export('latex')}$$"


@door()
def closed_form(
    w: str | Sequence,
    m: int | None = None,
    *,
    weight: Parameter = 1,
    step: int = 1,
    shift: int = 0,
    power: int = 1,
    polynomial: Iterable[Parameter] | None = None,
) -> Form:
    """The closed form of the sum, proven for all n.

    `weight` may be "1/V", for 1/V(step). `polynomial` lists f0, f1, … of a weight f(k) in place of k^m.
    With neither, m is 0.

    >>> print(closed_form("fibonacci", 1))
    sum(k=1..n) k*F(k) = (n - 1)*F(n) + (n - 2)*F(n + 1) + 2
    >>> closed_form("lucas", 3).constant
    Fraction(112, 1)
    """
    found = resolved(w)
    summand, f = _checked_sum(found, m, polynomial, weight, step, shift, power)
    form, prover = solver.closed_form(summand, f), Prover(summand)
    if not (prover.proves_row(f, form.P) and prover.matches_sums(f, form.P, form.constant)):
        raise BuildError("the proof of this form failed, which is a bug in Ledin tables")
    return Form(form, found._symbol)


@door()
def sum_value(
    w: str | Sequence,
    m: int | None = None,
    *,
    n: int | float,
    mod: int | None = None,
    weight: Parameter = 1,
    step: int = 1,
    shift: int = 0,
    power: int = 1,
    polynomial: Iterable[Parameter] | None = None,
) -> Value:
    """The sum up to n, or its least residue modulo `mod`. With n = math.inf, the infinite sum.

    >>> print(sum_value("fibonacci", 1, n=12))
    3916
    >>> print(sum_value("fibonacci", 1, n=12, mod=1000))
    916
    >>> print(sum_value("fibonacci", 1, n=math.inf, weight="1/2"))
    10
    """
    found = resolved(w)
    _require_numbers(found)
    if n == math.inf:
        if mod is not None:
            raise InputError("an infinite sum takes no modulus")
        return to_value(infinite_sum(*_checked_sum(found, m, polynomial, weight, step, shift, power)))
    count = to_count(n)  # type: ignore[arg-type]  # any other float is refused there
    modulus = None if mod is None else to_integer("the modulus", mod)
    if modulus is not None and modulus < 1:
        raise InputError(f"the modulus must be 1 or more, not {modulus}")
    if modulus and not m and polynomial is None and not is_lucas_weight(weight):
        g = Summand(found._w, to_number(weight), *_shape(step, shift, power))
        if power_sums.is_needed(g) and power_sums.applies(g, modulus):
            return to_value(fmpq(power_sums.power_sum(g, count, modulus)))
    return to_value(
        finite_sum(*_checked_sum(found, m, polynomial, weight, step, shift, power), count, modulus)
    )


@door()
def constants(
    w: str | Sequence, max_m: int, *, weight: Parameter = 1, step: int = 1, shift: int = 0, power: int = 1
) -> list[Value]:
    """The constants of the strict forms for m = 0..max_m, far faster than form by form.

    >>> print(*constants("fibonacci", 5))
    -1 2 -8 50 -416 4322
    """
    summand, f = _checked_sum(resolved(w), max_m, None, weight, step, shift, power)
    return list(map(to_value, solver.constants(summand, f.degree())))


def load(table: str | Path, folder: str | Path = "data/tables") -> pd.DataFrame:
    """A stored table as a DataFrame whose computed numbers, and p and q, are Fractions.

    `table` is the name of a table in `folder`, or the path of a CSV or Parquet file, such as a download.
    """
    from ledin.tables.read.dataframe import load_frame  # pandas takes longer to import than most sums take

    return load_frame(table, Path(folder))


def _require_numbers(found: Sequence) -> None:
    w = found._w
    if found._is_family:
        raise InputError(f"a recurrence of order {w.order} needs as many initial terms, except in a table")
    if letters := letters_in((*w.coefficients, *w.initial, w.constant)):
        raise InputError(f"{min(letters)!r} is not a number: letters go with `ledin table` and `ledin solve`")


def _checked_sum(
    found: Sequence,
    m: int | None,
    polynomial: Iterable[Parameter] | None,
    weight: Parameter,
    step: int,
    shift: int,
    power: int,
) -> tuple[Summand, fmpq_poly]:
    """Return the summand and its polynomial weight. Raises InputError if they are past a limit."""
    _require_numbers(found)
    h, r, s = _shape(step, shift, power)
    limits.check_shape(found._w.order, h, r, s)
    f = _polynomial(m, polynomial)
    x = lucas_weight(found._w, h) if is_lucas_weight(weight) else to_number(weight)
    summand = Summand(found._w, x, h, r, s)
    limits.check_form(summand, max(f.degree(), 0), f)
    return summand, f


def _shape(step: int, shift: int, power: int) -> tuple[int, int, int]:
    return to_integer("the step", step), to_integer("the shift", shift), to_integer("the power", power)


def _polynomial(m: int | None, polynomial: Iterable[Parameter] | None) -> fmpq_poly:
    if polynomial is None:
        degree = to_integer("m", 0 if m is None else m)
        limits.check_m(degree)
        return power_of_k(degree)
    if m is not None:
        raise InputError("give either m or a polynomial")
    coefficients = list_of_numbers(polynomial)
    if not coefficients or any(isinstance(c, Gaussian) for c in coefficients):
        raise InputError("a polynomial needs one or more rational coefficients")
    limits.check_m(len(coefficients) - 1)
    return fmpq_poly([real(c) for c in coefficients])
