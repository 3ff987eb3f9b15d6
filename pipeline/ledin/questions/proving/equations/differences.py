"""A quicker proof for a sum with a high power of its letter, whose grid would be long.

D(n) is 0 if it is at one point and D(n) − D(n − 1) is 0, in which a sum leaves only its last term. That
difference is 0 if it stays so when n, outside indices and exponents, is a parameter t of its own. Then the
powers of n add nothing to the order.
"""

from ledin.formulas.tree import (
    Expression,
    Factor,
    Term,
    as_term,
    holds,
    letters_of,
    negated,
    only_factor,
    substituted,
)
from ledin.questions.language.linear import as_linear, single


def difference_of(top: Expression, n: str, t: str) -> Expression:
    """D(n) − D(n − 1) of a prepared D, with t for n in polynomials.

    Empty unless each sum is a whole term that n ends.
    """
    gained, rest = list[Term](), list[Term]()
    for term in _unbracketed(top):
        if n not in letters_of((term,)):  # it cancels in the difference
            continue
        total = only_factor((term._replace(negative=False),))
        if not total or total.kind != "sum" or total.exponent:
            rest.append(term)
            continue
        low, high = map(as_linear, total.parts)
        if not low or not high or low.terms or high.terms != single(n).terms or n in letters_of(total.inner):
            return ()
        last = as_term(substituted(total.inner, {total.text: high.tree()}))
        gained.append(last._replace(negative=last.negative != term.negative))
    if not gained or not rest or holds((*gained, *rest), "sum", "binomial", "floor", "rootsum"):
        return ()
    now = _with_a_parameter(tuple(rest), n, t)
    before = substituted(now, {name: single(name).plus(-1).tree() for name in (n, t)})
    return _with_a_parameter(tuple(gained), n, t) + now + _unbracketed(negated(before))


def _unbracketed(e: Expression) -> Expression:
    """With −(a + b) as −a − b, so that all fractions are added in one go and no part is reduced by itself."""
    terms: list[Term] = []
    for term in e:
        group = only_factor((term._replace(negative=False),))
        if group and group.kind == "group" and not group.exponent:
            terms += (t._replace(negative=t.negative != term.negative) for t in _unbracketed(group.inner))
        else:
            terms.append(term)
    return tuple(terms)


def _with_a_parameter(e: Expression, n: str, t: str) -> Expression:
    def change(factor: Factor) -> Factor:
        if factor.kind == "letter" and factor.text == n:
            return factor._replace(text=t)
        is_open = factor.kind in ("group", "fraction") and n in letters_of(factor.inner)
        return factor._replace(inner=_with_a_parameter(factor.inner, n, t)) if is_open else factor

    return tuple(term._replace(factors=tuple(map(change, term.factors))) for term in e)
