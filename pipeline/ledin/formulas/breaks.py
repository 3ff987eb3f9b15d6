"""Where a line may break within an expression, on a page and in LaTeX."""

from ledin.formulas.printer import as_text, enclosed_sums
from ledin.formulas.tree import ONE, Expression, Factor, Term

SLASH = Factor("function", "/")
_LONGEST_FRACTION = 30  # characters above or below the bar; more go into brackets that can break


def is_open(factor: Factor) -> bool:
    """Whether a line may break within it."""
    return factor.kind in ("group", "sum") and not factor.exponent


def breakable(terms: Expression) -> Expression:
    """Without long fractions, as no line breaks within one."""
    result = []
    for term in enclosed_sums(terms):
        if not [factor for factor in term.factors if factor.kind in ("fraction", "group", "sum")]:
            result.append(term)
            continue
        factors: list[Factor] = []
        for factor in term.factors:
            if factor.kind == "fraction" and len(as_text(factor.parts[0])) > _LONGEST_FRACTION:
                above, below = (Factor("group", inner=breakable(e)) for e in (factor.inner, *factor.parts))
                factors += [above, SLASH, below]
            elif factor.kind == "fraction" and len(as_text(factor.inner)) > _LONGEST_FRACTION:
                top, *more = breakable(factor.inner)
                is_bare = not more and not any(top[:3])
                factors += [
                    factor._replace(inner=ONE),
                    *(top.factors if is_bare else [Factor("group", inner=(top, *more))]),
                ]
            elif is_open(factor):
                factors.append(Factor(factor.kind, factor.text, breakable(factor.inner), (), factor.parts))
            else:
                factors.append(factor)
        result.append(Term(term.negative, term.numerator, term.denominator, tuple(factors)))
    return tuple(result)
