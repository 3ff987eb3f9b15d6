"""A value as the text of a cell for programs, in the plain syntax that `ledin solve` and SymPy read."""

import re
from collections.abc import Mapping

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpz_mpoly

from ledin.algebra.numbers.exact import Number, as_ratio
from ledin.algebra.numbers.gaussian import from_parts
from ledin.algebra.numbers.quotient import Quotient
from ledin.formulas import quotients, tree
from ledin.formulas.printer import as_text
from ledin.formulas.tidy import raised, scaled
from ledin.formulas.tree import Expression, Factor
from ledin.printed.columns import guarded_formula
from ledin.sums.shape import SHIFTED_TERM

_EXACT_DIGITS = 15  # a reader that takes a cell for a number rounds it beyond these
_N_FIRST = re.compile(r"(n[\^\d]*)(\*)([^ ]+)")  # a power of n, times the other letters of its term


def formula_cell(value: Number, outer: Mapping[str, Factor] = {}) -> str:
    """Return a polynomial with a coefficient for each term, or with letters below, as one fraction.

    >>> from ledin.algebra.numbers.typed import parse_formula
    >>> [formula_cell(parse_formula(text)) for text in ("(1 - n)/2", "(n*k - 2)/k^2", "5")]
    ['(-1/2*n + 1/2)', '(k*n - 2)/k^2', '5/1']
    """
    if not isinstance(value, Quotient):
        return guarded_formula(as_text(scaled(value)))
    if value.bottom.is_constant() and "i" in value.top.context().names():
        return guarded_formula(as_text(multiplied_out(value, outer)))
    text = _over_a_number(value) if value.bottom.is_constant() else _over_letters(value)
    for name, term in outer.items():
        if name.startswith(SHIFTED_TERM):
            spelled = as_text(tree.alone(term))
            text = spelled.join(re.split(rf"\b{name}\b", text))
    return guarded_formula(text)


def coefficient_cell(value: Number, outer: Mapping[str, Factor] = {}) -> str:
    """Return a rational as the stored tables spell it, such as -31/1, and any other value as a formula."""
    return as_ratio(value) if isinstance(value, fmpq) else formula_cell(value, outer)


def parameter_cell(value: Number) -> str:
    """Return p or q: a short rational as it is, such as -1, and any other value as a formula."""
    is_short = isinstance(value, fmpq) and len(str(abs(value.p))) <= _EXACT_DIGITS
    return str(value) if is_short else formula_cell(value)


def multiplied_out(value: Number, outer: Mapping[str, Factor] = {}) -> Expression:
    """Return a polynomial with a number, which may be complex, for each product of its letters."""
    if not isinstance(value, Quotient):
        return scaled(value)
    names = value.top.context().names()
    letters = [outer.get(name, Factor("letter", name)) for name in names if name != "i"]
    parts: dict[tuple[int, ...], list[fmpq]] = {}
    for exponents, coefficient in value.top.terms():
        real_and_imaginary = parts.setdefault(tuple(map(int, exponents[: len(letters)])), [fmpq(), fmpq()])
        is_imaginary = any(exponents[len(letters) :])
        real_and_imaginary[is_imaginary] = fmpq(coefficient, value.bottom.leading_coefficient())
    terms: list[tree.Term] = []
    for powers, (real, imag) in parts.items():
        factors = (one for base, power in zip(letters, powers, strict=True) for one in raised(base, power))
        terms += scaled(from_parts(real, imag), tuple(factors))
    return tuple(terms)


def _over_a_number(value: Quotient) -> str:
    if value.bottom.is_one():
        return _flat(value.top)
    ring = fmpq_mpoly_ctx.get(value.top.context().names(), "lex")
    return _flat(fmpq_mpoly(value.top, ring) / value.bottom.leading_coefficient())


def _over_letters(value: Quotient) -> str:
    below = quotients.denominator(value.bottom)
    top = -value.top if below.number < 0 else value.top
    above = _flat(top) if len(top) == 1 else f"({_flat(top)})"
    bottom = below.tree()
    return f"{above}/{as_text(bottom)}" if tree.only_factor(bottom) else f"{above}/({as_text(bottom)})"


def _flat(polynomial: fmpz_mpoly | fmpq_mpoly) -> str:
    """Return it as FLINT prints it, which is far quicker than a tree, but with n last in each term."""
    text = str(polynomial)
    if polynomial.context().nvars() == 1:
        return text
    pieces = _N_FIRST.split(text)  # four for each term: what comes before it, and the three groups
    powers_of_n, other_letters = pieces[1::4], pieces[3::4]
    pieces[1::4] = other_letters
    pieces[3::4] = powers_of_n
    return "".join(pieces)
