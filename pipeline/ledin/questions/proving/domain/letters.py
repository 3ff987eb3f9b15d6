"""Which letters are integers.

A letter is an integer if it stands in an index, a limit, an exponent, a binomial or a divisibility, if the
text says so, or if it is one of i, j, k, l, m and n. Any other is a parameter, and is real wherever it is
compared. `with_domain` applies that rule to a claim, and its result travels with the stated range.

An equation is proven with only the letters of `integer_letters` taken as integers. That proves more than was
asked, never less: n² = n·n then holds for every n.
"""

from ledin.caches import memoised
from ledin.errors import InputError, LimitError, OutsideError
from ledin.formulas.tree import Expression, letters_of, walk
from ledin.questions.language.claims import Claim, Stated, as_relation, relations_in, terms_in
from ledin.questions.language.linear import linear_of
from ledin.questions.language.sequences import Scope
from ledin.questions.proving.domain.parameters import interval_of

MAX_INTEGERS = 6
MAX_PARAMETERS = 8
_BY_HABIT = frozenset("ijklmn")


def with_domain(claim: Claim, stated: Stated) -> Stated:
    """The range with its integer letters named, and with the bounds on parameters set apart."""
    e = terms_in(claim)
    said = stated.whole | stated.integers | stated.naturals | _BY_HABIT
    if (letters := letters_of(e).union(*map(letters_of, stated.bounds))) <= said:
        return stated._replace(whole=letters)
    divisions = [link for one in relations_in(claim) for link in one.links() if link.division]
    whole = letters & said.union(_by_position(e, False), *(letters_of(terms_in(link)) for link in divisions))
    if broken := stated.reals & whole:
        raise OutsideError(f"{min(broken)} is said to be real, but only an integer is decided in its place")
    real = {
        bound: as_relation(linear_of(bound).plus(int(bound in stated.strict)), bound in stated.strict)
        for bound in stated.bounds
        if letters_of(bound) - whole
    }
    for name in letters - whole:
        if interval_of(name, real.values()).is_empty:
            raise InputError("the stated range is empty")
    bounds = tuple(bound for bound in stated.bounds if bound not in real)
    return stated._replace(bounds=bounds, whole=whole, real=(*stated.real, *real.values()))


def integer_letters(scope: Scope, *expressions: Expression) -> frozenset[str]:
    """The letters that stand where only an integer can, among them the letters of the sums."""
    e = sum(expressions, ())
    found, free, used = _by_position(e), letters_of(e), scope.used_in(e)
    for w in used:
        if both := w.parameters & found:
            raise InputError(f"{min(both)} is a parameter of {w.symbol} and also an integer here; rename one")
    if len(free & found) > MAX_INTEGERS:
        raise LimitError(f"the formula is past the limit of {MAX_INTEGERS} integer letters")
    if len((free - found).union(*[w.parameters for w in used])) > MAX_PARAMETERS:
        raise LimitError(f"the formula is past the limit of {MAX_PARAMETERS} parameters")
    return found


@memoised(32)
def _by_position(e: Expression, with_floors: bool = True) -> frozenset[str]:
    """A floor is only proven for integers, but it does not make its letter one: ⌊x⌋ = x is false."""
    found: set[str] = set()
    real = ("sqrt", "abs") if with_floors else ("sqrt", "abs", "floor", "round")
    for kind, name, inner, exponent, parts in walk(e):
        if kind in ("sum", "limit"):
            found.update([name], *map(letters_of, parts))
        elif kind in ("call", "binomial") or (kind in ("function", "floor") and (name or kind) not in real):
            found.update(letters_of(inner), *map(letters_of, parts))
        if exponent:
            found |= letters_of(exponent)
    return frozenset(found)
