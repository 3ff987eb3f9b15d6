"""Which way a formula must go to be decided. Asking this loads none of those ways."""

from ledin.formulas.tree import Expression, Factor, base_of, letters_of, walk
from ledin.questions.language.claims import Claim, Relation, terms_in
from ledin.questions.language.linear import as_linear


def needs_resolving(e: Expression) -> bool:
    return any(
        factor.kind == "limit" or (factor.kind == "sum" and is_of_fractions(factor)) for factor in walk(e)
    )


def is_of_fractions(total: Factor) -> bool:
    """Whether it divides by something, other than c^k, that varies with its letter."""
    below = [factor.parts[0] for factor in walk(total.inner) if factor.kind == "fraction"]
    below += [
        base_of(f)
        for f in walk(total.inner)
        if f.exponent and f.exponent[0].negative and not letters_of(f.exponent)
    ]
    bases = (base for e in below for base in ([e] if e[1:] else map(base_of, e[0].factors)))
    return any(total.text in letters_of(base) for base in bases)


def is_special(factor: Factor) -> bool:
    """Whether no recurrence takes it when it varies."""
    if factor.kind == "floor":
        return not as_linear(base_of(factor))
    return factor.kind == "function" and factor.text in ("abs", "mod", "gcd", "round")


def is_plain_equation(claim: Claim) -> bool:
    """Whether recurrences alone may decide it."""
    special = (
        f for f in walk(terms_in(claim)) if f.kind == "root" or (is_special(f) and letters_of(base_of(f)))
    )
    return isinstance(claim, Relation) and claim.is_equation and not any(special)
