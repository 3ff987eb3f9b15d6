"""The notation of Adegoke's paper: S(m,n), T(m,n), P1(m,n), P2(m,n), C(m), K(m), A(i,j) and δ(i,j).

The parser leaves each as a function. Here it is written out, once m, i and j are numbers.
"""

from ledin.caches import memoised
from ledin.errors import InputError
from ledin.formulas.printer import as_text
from ledin.formulas.tidy import letter, polynomial, scaled
from ledin.formulas.tree import (
    ONE,
    Expression,
    Factor,
    alone,
    as_term,
    fresh_letter,
    holds,
    letters_of,
    number,
    replaced,
    substituted,
    summed,
    variable,
    walk,
)
from ledin.questions.language.claims import Claim, Stated, terms_in
from ledin.questions.language.linear import as_linear
from ledin.questions.language.moving import moved
from ledin.questions.language.sequences import Scope
from ledin.sums import paper

NOTATION = {
    "S": (2, 3),
    "T": (2, 3),
    "P1": (2,),
    "P2": (2,),
    "C": (1, 2),
    "C;": (2,),  # C(m; r), as C(n, k) is a binomial
    "K": (1, 2),
    "A": (2,),
    "delta": (2,),
}  # arguments
MAX_M = 100
_MAX_TERMS = 200
_theorem_1 = memoised(8)(paper.theorem_1)


def without_notation(e: Expression, scope: Scope) -> Expression:
    def change(factor: Factor) -> Expression | None:
        if factor.kind == "function" and factor.text in NOTATION:
            return _written_out(factor, scope)
        if factor.kind == "sum" and any(
            factor.text in letters_of(f.inner + (f.parts[0] if f.text in ("A", "delta") else ()))
            for f in notation_in(factor.inner)
        ):
            low, high = map(as_linear, factor.parts)
            if low and high and not (low.terms or high.terms) and high.constant - low.constant < _MAX_TERMS:
                terms = (
                    moved(factor.inner, {factor.text: j}) for j in range(low.constant, high.constant + 1)
                )
                return tuple(as_term(without_notation(term, scope)) for term in terms) or number(0)
        return None

    return replaced(e, change) if holds(e, "function") and notation_in(e) else e


def running_power(claim: Claim, stated: Stated) -> tuple[str, range] | None:
    """The letter that the claim's notation needs a number for, if the text gives it a finite range.

    In "C(m) = -P2(m,0) for 0 <= m <= 10" that is m, with the values from 0 to 10.
    """
    e = terms_in(claim)
    if not (uses := notation_in(e) if holds(e, "function") else []):
        return None
    bounds = [b for b in map(as_linear, stated.bounds) if b and len(b.terms) == 1 and not b.has_floor]
    # A sum over the notation, as in sum(j=0..m) C(j), needs a number for its limits instead.
    limits = [part for f in walk(e) if f.kind == "sum" and notation_in(f.inner) for part in f.parts]
    for m in sorted(letters_of(e) & letters_of(sum((*(f.inner for f in uses), *limits), ()))):
        lows = [-(b.constant // int(b.slope(m))) for b in bounds if b.slope(m) > 0]
        highs = [b.constant // -int(b.slope(m)) for b in bounds if b.slope(m) < 0]
        if (
            highs
            and (values := range(max(lows, default=0), min(highs) + 1))
            and values[0] >= 0
            and values[-1] <= MAX_M
        ):
            return m, values
    return None


def notation_in(e: Expression) -> list[Factor]:
    return [factor for factor in walk(e) if factor.kind == "function" and factor.text in NOTATION]


def _written_out(factor: Factor, scope: Scope) -> Expression:
    name, rest = factor.text, [without_notation(part, scope) for part in factor.parts]
    m, *more = (as_linear(e) for e in (factor.inner, *(rest if name in ("A", "delta") else ())))
    if not m or m.terms or not 0 <= m.constant <= MAX_M or any(not j or j.terms for j in more):
        advice = ": write binomial(n, k) for a binomial, or define the sequence C" if name == "C" else ""
        raise InputError(
            f"the paper's {as_text(alone(factor))} needs a number from 0 to {MAX_M} "
            f"in place of its letter, or `check` needs a range such as 0 <= m <= 10{advice}"
        )
    if more and (j := more[0]):
        is_within = 0 <= j.constant <= m.constant
        return number(int(j == m) if name == "delta" else paper.A(m.constant, j.constant) if is_within else 0)
    columns = _theorem_1(m.constant)
    P1, P2, C, K = columns[0][-1], columns[1][-1], columns[2][-1], columns[3][-1]
    if name in ("P1", "P2"):
        return substituted(polynomial((P1 if name == "P1" else P2).coeffs()), {"n": rest[0]})
    if name in ("C", "K") and not rest:
        return number(C if name == "C" else K)
    if not (symbol := scope.resolve("fibonacci" if name in ("S", "C;") else "lucas")):
        raise InputError(f"the paper's {name[0]} needs a sequence that this catalog lacks")
    if name in ("C;", "K"):
        return tuple(
            t
            for i, P in enumerate((P1, P2))
            for t in scaled(-P[0], (Factor("call", symbol, rest[0] + number(1) * i),))
        )
    k = fresh_letter(letters_of(sum(rest, ())))
    index = variable(k) + (rest[1] if rest[1:] else ())
    return summed(k, ONE, rest[0], alone(*letter(k, m.constant), Factor("call", symbol, index)))
