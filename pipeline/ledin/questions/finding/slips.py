"""Every small change to a tree that may undo a slip: one sign, number, index, limit or sequence."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from ledin.formulas import tree
from ledin.formulas.prose import Words, math
from ledin.formulas.tree import Expression, Factor, Term, alone, letters_of
from ledin.questions.language.linear import as_linear, single
from ledin.questions.language.moving import moved
from ledin.questions.language.sequences import Scope

_SLIPS = (1, -1, 2, -2)


class Site(NamedTuple):
    """A term, and the whole expression with something else in its place."""

    term: Term
    put: Callable[[Expression], Expression]


def sites(e: Expression, put: Callable[[Expression], Expression] = lambda e: e) -> Iterator[Site]:
    """The terms at every depth, but not those of an index, a limit or an exponent."""
    for i, term in enumerate(e):

        def here(new: Expression, i: int = i) -> Expression:
            return put(e[:i] + new + e[i + 1 :] or tree.number(0))

        yield Site(term, here)
        for j, factor in enumerate(term.factors):
            if factor.kind in ("group", "sum", "fraction") and tree.base_of(factor) != tree.number(-1):
                yield from sites(
                    factor.inner, _inside(Site(term, here), j, lambda f, new: f._replace(inner=new))
                )
            if factor.kind == "fraction":
                yield from sites(
                    factor.parts[0], _inside(Site(term, here), j, lambda f, new: f._replace(parts=(new,)))
                )


def _inside(
    site: Site, j: int, change: Callable[[Factor, Expression], Factor]
) -> Callable[[Expression], Expression]:
    return lambda new: _with_factor(site, j, change(site.term.factors[j], new))


def _with_factor(site: Site, j: int, factor: Factor) -> Expression:
    factors = site.term.factors
    return site.put((site.term._replace(factors=(*factors[:j], factor, *factors[j + 1 :])),))


def factor_edits(e: Expression, scope: Scope) -> Iterator[tuple[Expression, Words]]:
    """The changed expression, and what is true of it."""
    for site in sites(e):
        for j, factor in enumerate(site.term.factors):
            for new, words in _sum_edits(factor) if factor.kind == "sum" else _other_edits(factor, scope):
                yield _with_factor(site, j, new), words


def lacks_its_letter(total: Factor) -> Words:
    if total.kind != "sum" or total.text in letters_of(total.inner) or not letters_of(total.inner):
        return ()
    return ("the summand does not mention ", math(tree.variable(total.text)))


def _sum_edits(total: Factor) -> Iterator[tuple[Factor, Words]]:
    low, high = total.parts
    for new in _moved_by(low, _SLIPS):
        yield total._replace(parts=(new, high)), ("true if the sum starts at ", math(new))
    for new in _moved_by(high, _SLIPS):
        yield total._replace(parts=(low, new)), ("true if the sum ends at ", math(new))
    if lacking := lacks_its_letter(total):
        for name in sorted(letters_of(total.inner)):
            body = moved(total.inner, {name: single(total.text)})
            yield total._replace(inner=body), (*lacking, "; true with ", math(body))


def _other_edits(factor: Factor, scope: Scope) -> Iterator[tuple[Factor, Words]]:
    changed = [factor._replace(exponent=new) for new in _moved_by(factor.exponent, _SLIPS[:2])]
    if tree.base_of(factor) == tree.number(-1):
        changed = changed[:1]
    if factor.kind in ("call", "binomial"):
        changed += [factor._replace(inner=new) for new in _moved_by(factor.inner, _SLIPS)]
    if factor.kind == "binomial":
        changed += [factor._replace(parts=(new,)) for new in _moved_by(factor.parts[0], _SLIPS[:2])]
    if factor.kind == "call":
        w = scope.sequences[factor.text]
        kin = (
            v
            for v in scope.sequences.values()
            if (v.coefficients, v.constant) == (w.coefficients, w.constant)
        )
        changed += [factor._replace(text=v.symbol) for v in kin if v.initial != w.initial]
    for new in changed:
        new = new._replace(exponent=()) if new.exponent == tree.ONE else new
        yield new, ("true with ", math(alone(new)), " for ", math(alone(factor)))


def _moved_by(e: Expression, steps: tuple[int, ...]) -> list[Expression]:
    linear = as_linear(e) if e else None
    return [linear.plus(step).tree() for step in steps] if linear else []
