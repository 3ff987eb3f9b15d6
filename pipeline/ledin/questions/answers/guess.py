"""The answer of `guess`: the recurrence, a formula, the generating function and the next terms."""

from collections.abc import Iterator
from contextlib import suppress

from flint import fmpq

from ledin.algebra.numbers.scalars import Scalar, inner
from ledin.algebra.recurrences.binet import components
from ledin.errors import InputError, LimitError
from ledin.formulas.printer import as_text, length
from ledin.formulas.prose import Line, Words, listed, math, text_of
from ledin.formulas.tree import Expression, number
from ledin.questions.answers import wording
from ledin.questions.answers.report import Report
from ledin.questions.finding.explicit import in_roots
from ledin.questions.finding.forms.layout import scalar_tree
from ledin.questions.finding.forms.shorten import shortest
from ledin.questions.finding.guesses import MAX_ORDER, MIN_SPARE, NoFit, best_fit, simple_fit
from ledin.questions.finding.series import generating_function
from ledin.questions.finding.sums.fitting import Fitter
from ledin.questions.language.linear import Linear, single
from ledin.questions.language.sequences import KnownSequence, Scope
from ledin.questions.proving.domain.inequalities import at_least
from ledin.questions.proving.second_look import proven

MAX_OFFSET = 10_000
_NEXT = 5
_MAX_EXPLICIT = 12  # an order
_MAX_NAMED = 40  # the order up to which a formula is looked for, and the generating function is factored
_LONG_NAME = 4  # characters; a formula must be longer by more than this to give way to a sequence's own name
_N = single("n")


def guessed(terms: list[fmpq], offset: int, scope: Scope) -> Report:
    if not terms:
        raise InputError("give some terms, as in 0, 1, 1, 2, 3, 5")
    if abs(offset) > MAX_OFFSET:
        raise LimitError(f"the offset is past the limit of {MAX_OFFSET:,}")
    read: wording.Json = {"terms": len(terms), "offset": offset}
    fit = best_fit(terms)
    if isinstance(fit := simple_fit(terms, scope) or fit if isinstance(fit, NoFit) else fit, NoFit):
        keys = {"coefficients": [], "spare": 0, "result": None, "definitions": [], "more_terms": fit.more}
        return Report(None, _nothing(len(terms), fit), [], keys | read, status=1)
    c, first = fit.coefficients, offset + fit.irregular
    symbol = next(name for name in ("a", "c", "d", "seq") if not scope.resolve(name) or name == "seq")
    regular = terms[fit.irregular :]
    own, result = _formula(symbol, c, regular, first, scope)
    following = list[Scalar](terms)
    for _ in range(_NEXT):
        following.append(inner(c, reversed(following)))
    series, a_n = (
        generating_function(list(terms[: fit.irregular + len(c)]), offset, c),
        wording.term_of(symbol, _N),
    )
    since = wording.bounds([at_least("n", first)]) if fit.irregular else []
    given = [
        (math(wording.term_of(symbol, Linear((), offset + i)), number(terms[i])),)
        for i in range(fit.irregular + len(c))
    ]
    start = wording.bounds([at_least("n", first + len(c))])[0]
    explicit = _explicit(own, scope)
    lines: list[Line] = [
        (
            (
                f"a guess, not a proof: it fits all {len(terms):,} terms, and {fit.spare:,} spare terms "
                f"support it"
            ),
        ),
        (
            "recurrence: ",
            wording.recurrence(symbol, c, _N),
            " for ",
            *start,
            *((", with ", *listed(given)) if given else ()),
        ),
        ("formula: ", math(a_n, result), *((" for ", *listed(since)) if since else ()))
        if result != a_n
        else ("formula: none was found in the catalog's sequences",),
        *(
            [("explicit: ", math(a_n, explicit), *((" for ", *listed(since)) if since else ()))]
            if explicit and explicit != result
            else []
        ),
        ("generating function: ", math(series)),
        ("next terms: ", *listed((math(scalar_tree(term)),) for term in following[-_NEXT:])),
    ]
    keys = {
        "coefficients": list(map(wording.ratio, c)),
        "spare": fit.spare,
        "result": as_text(result),
        "definitions": [wording.definition(own)] if result == a_n else [],
        "conditions": list(map(text_of, since)),
        "explicit": as_text(explicit) if explicit else None,
        "irregular": fit.irregular,
        "generating_function": as_text(series),
        "next": list(map(str, following[-_NEXT:])),
    }
    return Report(None, lines, scope.used_in(result) if result != a_n else [], keys | read)


def _nothing(count: int, fit: NoFit) -> list[Line]:
    first: Words = (f"nothing fits these {count:,} terms with {MIN_SPARE} spare terms to support it",)
    if fit.order > MAX_ORDER:
        return [
            first,
            (f"no recurrence up to the limit of order {MAX_ORDER} fits, so more terms would not help",),
        ]
    more = f"{fit.more} more terms" if fit.more > 1 else f"{fit.more} more term"
    return [
        first,
        (f"a linear recurrence would need order {fit.order} or more; {more} would help to test that",),
    ]


def _formula(
    symbol: str, c: tuple[fmpq, ...], terms: list[fmpq], first: int, scope: Scope
) -> tuple[KnownSequence, Expression]:
    """The sequence from index 0, and its shortest name. That is proven from the recurrence."""
    own = KnownSequence(symbol, c, tuple(terms[: len(c)]))
    if not c:
        return own, number(0)
    if first:
        own = KnownSequence(symbol, c, tuple(own.term(j - first) for j in range(len(c))))
    a_n = wording.term_of(symbol, _N)
    if len(c) <= _MAX_NAMED:
        with suppress(LimitError):
            ways = [(length(e) + _LONG_NAME, e) for e in _as_one_term(own, scope)]
            if form := Fitter(scope, [], frozenset()).in_known(c, list(own.initial), "n", 0):
                result = shortest(form, [], scope)
                ways.insert(0, (length(result), result))
            for _, result in sorted(ways, key=lambda way: way[0]):
                if proven(a_n, result, scope.plus(own)):
                    return own, result
    return own, a_n


def _explicit(own: KnownSequence, scope: Scope) -> Expression:
    """Empty for a long recurrence."""
    if 0 < len(own.coefficients) <= _MAX_EXPLICIT:
        with suppress(InputError):
            formula = in_roots(components(own.coefficients, own.initial), "n", frozenset())
            return formula if proven(wording.term_of(own.symbol, _N), formula, scope.plus(own)) else ()
    return ()


def _as_one_term(own: KnownSequence, scope: Scope) -> Iterator[Expression]:
    """Such as J(n), which would otherwise be written in powers of 2 and −1."""
    places = range(2 * len(own.coefficients))
    for w in scope.sequences.values():
        for shift in (0, 1, -1, 2, 3) if not w.parameters and w.homogeneous[0] == own.coefficients else ():
            if all(w.term(j + shift) == own.term(j) for j in places):
                yield wording.term_of(w.symbol, _N.plus(shift))
