"""Expressions as a book prints them: no factor 1, no exponent 1, no zero term and no "+ −".

Those choices are made once, here. The printers only spell the result.
"""

from collections.abc import Sequence

from flint import fmpq, fmpz

from ledin.algebra.numbers.exact import Number, real
from ledin.algebra.numbers.gaussian import Gaussian
from ledin.caches import memoised
from ledin.formulas.tree import Expression, Factor, Term, number, variable


@memoised(1024)
def raised(factor: Factor, exponent: int) -> tuple[Factor, ...]:
    return () if exponent == 0 else (factor if exponent == 1 else factor._replace(exponent=number(exponent)),)


@memoised(1024)
def letter(name: str, exponent: int = 1) -> tuple[Factor, ...]:
    return raised(Factor("letter", name), exponent)


def scaled(value: Number, factors: tuple[Factor, ...] = ()) -> Expression:
    """value·factors."""
    if not isinstance(value, Gaussian):
        return _rational(real(value), factors)
    if value.real and factors:
        return product(scaled(value), after=factors)
    return _rational(value.real, ()) + _rational(value.imag, (Factor("imaginary"), *factors))


def whole_multiple(value: fmpz, factors: tuple[Factor, ...]) -> Term:
    """Return value·factors, for a whole number other than 0."""
    signed = value.str()
    digits = signed.removeprefix("-")
    is_omitted = digits == "1" and factors
    return Term(digits != signed, "" if is_omitted else digits, "", factors)


def _rational(value: fmpq, factors: tuple[Factor, ...]) -> Expression:
    if not value:
        return ()
    denominator = value.q
    if denominator == 1:
        return (whole_multiple(value.p, factors),)
    signed = value.p.str()
    digits = signed.removeprefix("-")
    return (Term(digits != signed, digits, denominator.str(), factors),)


def polynomial(coefficients: Sequence[Number], name: str = "n") -> Expression:
    """From the highest power down."""
    powers = reversed(range(len(coefficients)))
    return tuple(term for j in powers for term in scaled(coefficients[j], letter(name, j)))


def product(terms: Expression, before: tuple[Factor, ...] = (), after: tuple[Factor, ...] = ()) -> Expression:
    """before·(terms)·after, with brackets only around several terms and a leading minus taken out."""
    if not terms or not (before or after):
        return terms
    first = terms[0]
    if len(terms) == 1:
        numerator = "" if first.numerator == "1" and not first.denominator else first.numerator
        return (first._replace(numerator=numerator, factors=before + first.factors + after),)
    if first.negative:
        terms = with_other_signs(terms)
    return (Term(first.negative, "", "", (*before, Factor("group", inner=terms), *after)),)


def with_other_signs(terms: Expression) -> Expression:
    return tuple([Term(not negative, above, below, factors) for negative, above, below, factors in terms])


def exponential(base: Number, name: str) -> tuple[Factor, ...]:
    """base^name; nothing for the base 1."""
    if not isinstance(base, fmpq) or base < 0 or base.q != 1:
        return (Factor("group", inner=scaled(base), exponent=variable(name)),)
    return () if base == 1 else (Factor("number", str(base), exponent=variable(name)),)


@memoised(1024)
def call(name: str, step: int, shift: int, exponent: int = 1) -> tuple[Factor, ...]:
    """w(step·name + shift)^exponent."""
    return raised(Factor("call", inner=polynomial([fmpq(shift), fmpq(step)], name)), exponent)
