"""Expressions as a book prints them: no factor 1, no exponent 1, no zero term and no "+ −".

Those choices are made once, here. The printers only spell the result. Numbers are held as digits, so a
long one is converted once for all languages.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import Literal, NamedTuple, TypeAlias

from flint import fmpq

from ledin.algebra.numbers import Gaussian, Number, parts


class Factor(NamedTuple):
    """A letter, a whole number, the imaginary unit, w(inner) or (inner); perhaps with an exponent."""

    kind: Literal["letter", "number", "imaginary", "call", "group"]
    text: str = ""
    inner: Sum = ()
    exponent: str = ""  # an integer or a letter


class Term(NamedTuple):
    """± numerator/denominator times the factors. A numerator or a denominator 1 is left empty."""

    negative: bool
    numerator: str
    denominator: str
    factors: tuple[Factor, ...]


Sum: TypeAlias = tuple[Term, ...]


def raised(factor: Factor, exponent: int) -> tuple[Factor, ...]:
    return () if exponent == 0 else (factor if exponent == 1 else factor._replace(exponent=str(exponent)),)


@lru_cache(maxsize=1024)
def letter(name: str, exponent: int = 1) -> tuple[Factor, ...]:
    return raised(Factor("letter", name), exponent)


def scaled(value: Number, factors: tuple[Factor, ...] = ()) -> Sum:
    """value·factors."""
    if not isinstance(value, Gaussian):
        return _rational(value, factors)
    if value.real and factors:
        return product(scaled(value), after=factors)
    return _rational(value.real, ()) + _rational(value.imag, (Factor("imaginary"), *factors))


def _rational(value: fmpq, factors: tuple[Factor, ...]) -> Sum:
    if not value:
        return ()
    numerator, _, denominator = str(value).partition("/")
    digits = numerator.lstrip("-")
    omitted = digits == "1" and factors and not denominator
    return (Term(numerator[0] == "-", "" if omitted else digits, denominator, factors),)


def polynomial(coefficients: Sequence[Number], variable: str = "n") -> Sum:
    """From the highest power down."""
    powers = reversed(range(len(coefficients)))
    return tuple(term for j in powers for term in scaled(coefficients[j], letter(variable, j)))


def product(terms: Sum, before: tuple[Factor, ...] = (), after: tuple[Factor, ...] = ()) -> Sum:
    """before·(terms)·after, with brackets only around several terms and a leading minus taken out."""
    if not terms or not (before or after):
        return terms
    first = terms[0]
    if len(terms) == 1:
        numerator = "" if first.numerator == "1" and not first.denominator else first.numerator
        return (first._replace(numerator=numerator, factors=before + first.factors + after),)
    if first.negative:
        terms = tuple(Term(not term.negative, *term[1:]) for term in terms)
    return (Term(first.negative, "", "", (*before, Factor("group", inner=terms), *after)),)


def exponential(base: Number, variable: str) -> tuple[Factor, ...]:
    """base^variable; nothing for the base 1."""
    real, imag = parts(base)
    if imag or real < 0 or real.q != 1:
        return (Factor("group", inner=scaled(base), exponent=variable),)
    return () if real == 1 else (Factor("number", str(real), exponent=variable),)


@lru_cache(maxsize=1024)
def call(variable: str, step: int, shift: int, exponent: int = 1) -> tuple[Factor, ...]:
    """w(step·variable + shift)^exponent."""
    return raised(Factor("call", inner=polynomial([fmpq(shift), fmpq(step)], variable)), exponent)
