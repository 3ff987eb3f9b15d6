"""A value in letters as a person writes it: a polynomial that falls by powers of n, over one denominator.

The denominator stays a product of powers, as in (k²n² − 4kn + 8)/k³. Each of its factors rises from its
constant term, as in 1 − x − x².
"""

from collections.abc import Mapping
from typing import NamedTuple

from flint import fmpq, fmpz, fmpz_mpoly

from ledin.algebra.numbers.exact import Number
from ledin.algebra.numbers.quotient import Quotient, as_pair
from ledin.formulas import tree
from ledin.formulas.tidy import letter, product, raised, scaled, whole_multiple, with_other_signs
from ledin.formulas.tree import Expression, Factor, Term

# The letters that stand last in a term, as first terms do, each with the factor that spells it.
Outer = Mapping[str, Factor]


class Denominator(NamedTuple):
    number: fmpz  # with the sign that the factors leave over
    factors: list[tuple[Expression, int]]  # each with its exponent

    def tree(self) -> Expression:
        """Return it without its sign. It is empty if it is 1."""
        if not self.factors:
            return () if abs(self.number) == 1 else tree.number(fmpq(abs(self.number)))
        powers = tuple(one for base, exponent in self.factors for one in raised(_as_a_factor(base), exponent))
        return tree.ungrouped(scaled(fmpq(abs(self.number)), powers))


class Written(NamedTuple):
    """top/bottom. Without a denominator the bottom is empty."""

    top: Expression
    bottom: Expression

    def fraction(self, after: tuple[Factor, ...] = ()) -> Expression:
        """Return it as one fraction, with a minus before the bar, times the factors `after`."""
        if not self.bottom:
            return product(self.top, after=after)
        is_negative, top = self._without_its_sign()
        (quotient,) = tree.divided(top, self.bottom)
        return (quotient._replace(negative=is_negative, factors=quotient.factors + after),)

    def opened(self, after: tuple[Factor, ...] = ()) -> Expression:
        """Return the same as 1/bottom·(top), in which a line may break."""
        if not self.bottom or len(self.top) == 1:
            return self.fraction(after)
        is_negative, top = self._without_its_sign()
        (one_over,) = tree.divided(tree.ONE, self.bottom)
        factors = (*one_over.factors, Factor("group", inner=top), *after)
        return (one_over._replace(negative=is_negative, factors=factors),)

    def _without_its_sign(self) -> tuple[bool, Expression]:
        if not self.top[0].negative:
            return False, self.top
        return True, with_other_signs(self.top)


def written(value: Number, outer: Mapping[str, Factor] = {}) -> Written:
    """Return the value with its terms gathered by powers of n and by the `outer` letters.

    >>> from ledin.algebra.numbers.typed import parse_formula
    >>> from ledin.formulas.printer import as_text
    >>> as_text(written(parse_formula("(n*x^2 + n*x - 3)/(2x^2 - 4x + 2)")).fraction())
    '((x^2 + x)*n - 3)/(2*(1 - x)^2)'
    """
    top, bottom = as_pair(value)
    below = denominator(bottom)
    return Written(_gathered(-top if below.number < 0 else top, outer), below.tree())


def denominator(polynomial: fmpz_mpoly) -> Denominator:
    """Return a polynomial as a number times powers of irreducible factors, the shortest first."""
    if polynomial.is_constant():
        return Denominator(polynomial.leading_coefficient(), [])
    number, found = polynomial.factor()
    factors = []
    for factor, exponent in sorted(
        found, key=lambda pair: (len(pair[0]), pair[0].total_degree(), str(pair[0]))
    ):
        terms = _rising(factor)
        if terms[0].negative:
            terms = _rising(-factor)
            number *= (-1) ** int(exponent)
        factors.append((terms, int(exponent)))
    return Denominator(number, factors)


def poles(value: Number) -> list[Expression]:
    """Return the factors of its denominator that have letters."""
    if not isinstance(value, Quotient):
        return []
    return [factor for factor, _ in denominator(value.bottom).factors]


def times(value: Number, factors: tuple[Factor, ...]) -> Expression:
    """Return value·factors, as `scaled` does for a value without letters."""
    return written(value).fraction(factors) if isinstance(value, Quotient) else scaled(value, factors)


def _gathered(polynomial: fmpz_mpoly, outer: Outer) -> Expression:
    """Return it with one term for each product of a power of n and of outer letters."""
    names = polynomial.context().names()
    if names == ("n",):
        return tuple([whole_multiple(c, letter("n", int(j))) for (j,), c in polynomial.terms()])
    spellings = {"n": Factor("letter", "n"), **outer}
    outside = [i for i, name in enumerate(names) if name in spellings]
    inside = [i for i, name in enumerate(names) if name not in spellings]
    groups: dict[tuple[int, ...], list[tuple[tuple[int, ...], fmpz]]] = {}
    for exponents, coefficient in polynomial.terms():
        powers = list(map(int, exponents))
        key = tuple([powers[i] for i in outside])
        groups.setdefault(key, []).append((tuple([powers[i] for i in inside]), coefficient))
    gathered: list[Term] = []
    for key in sorted(groups, reverse=True):
        last = tuple(
            one for i, power in zip(outside, key, strict=True) for one in raised(spellings[names[i]], power)
        )
        gathered += product(_falling(groups[key], [names[i] for i in inside]), after=last)
    return tuple(gathered)


def _falling(terms: list[tuple[tuple[int, ...], fmpz]], names: list[str]) -> Expression:
    """Return terms that fall already, but with each real part before its imaginary one."""
    if "i" in names:  # it is the last letter
        terms = sorted(terms, key=lambda term: ([-power for power in term[0][:-1]], term[0][-1]))
    return tuple([_term(c, names, exponents) for exponents, c in terms])


def _rising(polynomial: fmpz_mpoly) -> Expression:
    terms = sorted(polynomial.terms(), key=lambda term: sum(term[0]))
    names = list(polynomial.context().names())
    return tuple([_term(c, names, tuple(map(int, exponents))) for exponents, c in terms])


def _term(coefficient: fmpz, names: list[str], exponents: tuple[int, ...]) -> Term:
    factors: tuple[Factor, ...] = ()
    for name, exponent in zip(names, exponents, strict=True):
        if name == "i" and exponent:
            factors = (Factor("imaginary"), *factors)
        else:
            factors += letter(name, exponent)
    return whole_multiple(coefficient, factors)


def _as_a_factor(e: Expression) -> Factor:
    return tree.only_factor(e) or Factor("group", inner=e)
