"""Where a line may break within an expression, on a page and in LaTeX."""

from ledin.formulas.printer import as_text, enclosed_sums
from ledin.formulas.tree import ONE, Expression, Factor, Term

SLASH = Factor("function", "/")
_LONGEST_FRACTION = 30  # characters above or below the bar; more go into brackets that can break


def is_open(factor: Factor) -> bool:
    """Whether a line may break within it."""
    return factor.kind in ("group", "sum") and not factor.exponent


def breakable(terms: Expression) -> Expression:
    """Return the same without long fractions, as no line breaks within one."""
    return tuple(map(_breakable_term, enclosed_sums(terms)))


def _breakable_term(term: Term) -> Term:
    if not any(factor.kind in ("fraction", "group", "sum") for factor in term.factors):
        return term
    return term._replace(factors=tuple(part for factor in term.factors for part in _opened(factor)))


def _opened(factor: Factor) -> tuple[Factor, ...]:
    """Return the factors in its place: (a)/(b) for a long denominator, 1/b·(a) for a long numerator."""
    if is_open(factor):
        return (factor._replace(inner=breakable(factor.inner)),)
    if factor.kind != "fraction":
        return (factor,)
    (denominator,) = factor.parts
    if len(as_text(denominator)) > _LONGEST_FRACTION:
        above, below = (Factor("group", inner=breakable(e)) for e in (factor.inner, denominator))
        return above, SLASH, below
    if len(as_text(factor.inner)) <= _LONGEST_FRACTION:
        return (factor,)
    top = breakable(factor.inner)
    is_a_bare_product = len(top) == 1 and not (top[0].negative or top[0].numerator or top[0].denominator)
    return factor._replace(inner=ONE), *(
        top[0].factors if is_a_bare_product else [Factor("group", inner=top)]
    )
