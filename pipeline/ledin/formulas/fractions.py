"""Fractions as a book sets them. This is for the pages only: the copy texts stay those of `ledin form`."""

from collections.abc import Iterator
from functools import reduce

from flint import fmpq, fmpz

from ledin.caches import memoised
from ledin.formulas.tidy import scaled
from ledin.formulas.tree import Expression, Factor, Term


def common_denominator(e: Expression) -> fmpz:
    """That of all its coefficients, or 1 if it has only one."""
    denominators = [term.denominator or "1" for term in _coefficients(e)]
    return reduce(fmpz.lcm, map(fmpz, set(denominators))) if denominators[1:] else fmpz(1)


def over_one_denominator(e: Expression) -> Expression:
    """n/2·F(n) + 1/4 is 1/4·(2n·F(n) + 1)."""
    if (common := common_denominator(e)) == 1:
        return e
    whole = _times(e, common)
    factors = whole[0].factors if len(whole) == 1 else (Factor("group", inner=whole),)
    return (Term(len(whole) == 1 and whole[0].negative, "1", str(common), factors),)


def shown_numbers(e: Expression) -> list[str]:
    """The common denominator and the coefficients after it, if one was taken out."""
    common = common_denominator(e)
    return (
        []
        if common == 1
        else [str(common), *(term.numerator or "1" for term in _coefficients(_times(e, common)))]
    )


def _bracket(term: Term) -> int | None:
    """The place of the bracket that holds a term's coefficients, if it has none of its own."""
    if not term.numerator:
        for i, factor in enumerate(term.factors):
            if factor.kind == "group" and not factor.exponent:
                return i
    return None


def _coefficients(e: Expression) -> Iterator[Term]:
    for term in e:
        if (i := _bracket(term)) is None:
            yield term
        else:
            yield from _coefficients(term.factors[i].inner)


@memoised(256)  # a page shows these numbers, and also offers them to the lookup
def _times(e: Expression, scale: fmpz) -> Expression:
    terms: list[Term] = []
    for term in e:
        if (i := _bracket(term)) is None:
            terms += scaled(term.coefficient * fmpq(scale), term.factors)
        else:
            inner = Factor("group", inner=_times(term.factors[i].inner, scale))
            terms.append(term._replace(factors=(*term.factors[:i], inner, *term.factors[i + 1 :])))
    return tuple(terms)
