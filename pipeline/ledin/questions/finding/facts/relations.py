"""Divisibility, bounds, limits and sums of fractions."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import partial, reduce

from flint import fmpq, fmpz

from ledin.algebra.numbers.exact import ONE
from ledin.algebra.recurrences.binet import exact_roots
from ledin.algebra.recurrences.characteristic import Coefficients
from ledin.errors import LimitError, OutsideError
from ledin.formulas import tree
from ledin.formulas.tree import (
    INFINITY,
    Expression,
    Factor,
    alone,
    calls_in,
    divided,
    function,
    letters_of,
    number,
    summed,
    variable,
)
from ledin.questions.finding.explicit import characteristic_tree
from ledin.questions.finding.facts.shapes import Fact, Subject, tried
from ledin.questions.finding.forms.layout import scalar_tree
from ledin.questions.finding.proposals import proposed_sums
from ledin.questions.language.claims import Claim, Logic, Relation, relation
from ledin.questions.language.laws import law_names
from ledin.questions.language.linear import single
from ledin.questions.language.radicals import combination_tree, raised_to
from ledin.questions.proving.analysis.limits import limit_value
from ledin.questions.proving.analysis.telescoping import Resolver
from ledin.questions.proving.domain.ranges import Range
from ledin.questions.proving.domain.whole_values import is_integral
from ledin.questions.proving.evaluation.exact import Evaluator
from ledin.questions.proving.kinds import needs_resolving
from ledin.questions.proving.recurrences.shortest import run_of
from ledin.questions.proving.relations.eventual_signs import ball, leading
from ledin.questions.proving.relations.lemmas import follows_by_induction
from ledin.questions.proving.relations.solution_sets import Holds, holding, truths

_PRIMES = (2, 3, 5, 7)
_MAX_RESIDUES = 5  # in one statement
_LATEST_START = 12
_SHIFTS = range(-8, 9)
_N = variable("n")


def divisibility(s: Subject) -> Iterator[Fact]:
    term = s.read("{w}(n)")
    if not is_integral(term, Range((single("n"),)), s.scope):
        return
    for p in _PRIMES:
        divides = relation(number(p), "|", term)
        with suppress(OutsideError, LimitError):
            where = holding(divides, "n", 0, None, s.scope)
            if claim := _just_where(divides, where):
                yield Fact(
                    f"divisible-by-{p}",
                    "divisibility",
                    _name(p, where),
                    claim,
                    where.start or None,
                )
    if not s.is_horadam:
        return
    if not s.w.initial[0]:
        yield Fact(
            "divisibility-sequence",
            "divisibility",
            law_names()["divisibility-sequence"],
            relation(term, "|", s.read("{w}(m*n)")),
        )
        law = relation(s.read("gcd({w}(m), {w}(n))"), "=", s.read("{w}(gcd(m, n))"))
        yield Fact("strong-divisibility", "divisibility", law_names()["strong-divisibility"], law)
    elif s.w.initial[1] * 2 == s.w.initial[0] * s.w.coefficients[0]:
        yield Fact(
            "odd-multiples",
            "divisibility",
            "Odd multiples of an index",
            relation(term, "|", s.read("{w}((2m+1)*n)")),
        )
    common = s.read("gcd({w}(n), {w}(n+1))")
    if len(values := {Evaluator(s.scope).value(common, {"n": j}) for j in range(_LATEST_START)}) == 1:
        name = "Neighbouring terms are coprime" if ONE in values else "The gcd of neighbouring terms"
        yield Fact("gcd", "divisibility", name, relation(common, "=", scalar_tree(values.pop())))


def _name(p: int, where: Holds) -> str:
    what = "even" if p == 2 else f"divisible by {p}"
    if where.modulus > 1:
        return "Even terms" if p == 2 else f"Terms {what}"
    name = (
        f"Every term is {what}" if where.residues else "Every term is odd" if p == 2 else f"No term is {what}"
    )
    return f"{name}, from the index {where.start} on" if where.start else name


def _just_where(divides: Relation, where: Holds) -> Claim | None:
    (p, term), modulus = divides.sides, number(where.modulus)
    if where.modulus == 1:
        never = relation(term, "=", tree.ONE, p) if p == number(2) else relation(term, "!=", number(0), p)
        return divides if where.residues else never
    if len(where.residues) > _MAX_RESIDUES:
        return None
    cases: list[Claim] = [
        relation(_N, "=", number(r), modulus) if r else relation(modulus, "|", _N) for r in where.residues
    ]
    return Logic("iff", divides, reduce(lambda a, b: Logic("or", a, b), cases))


def bounds(s: Subject) -> Iterator[Fact]:
    """Between two powers of its largest root.

    If the prover cannot take that root, of the tenths around it.
    """
    term = s.read("{w}(n)")
    top = leading(run_of(term, "n", 0, s.scope))
    if not top or top.sign < 0 or top.wave.exact.degree or not top.wave.root.real > 1:
        return
    exact = [root for root in exact_roots(top.wave.exact.factor) if ball(root).overlaps(top.wave.root)]
    if not exact and (found := _by_its_root(s, top.wave.exact.factor)):
        yield Fact("bounds", "bound", "Bounds by powers of the dominant root", *found)
        return
    tenths = (top.wave.root.real * 10).floor().unique_fmpz() or fmpz(10)
    below, above = (exact[0], exact[0]) if exact else (fmpq(tenths, 10), fmpq(tenths + 1, 10))
    lower = _first(
        s, (relation(raised_to(below, single("n").plus(j)), "<=", term) for j in reversed(_SHIFTS))
    )
    upper = _first(s, (relation(term, "<=", raised_to(above, single("n").plus(j))) for j in _SHIFTS))
    if (
        lower
        and upper
        and below != 1
        and not (exact and isinstance(below, fmpq) and len(s.w.coefficients) == 1)
    ):
        claim = Relation((lower[0].sides[0], *upper[0].sides), ("<=", "<="))
        yield Fact("bounds", "bound", "Bounds by powers", claim, max(lower[1], upper[1]))
    if exact and is_integral(term, Range((single("n"),)), s.scope):
        rounded = function(
            "round", combination_tree([(top.wave.exact.at(exact[0]), raised_to(exact[0], single("n")))])
        )
        if nearest_one := _first(s, [relation(term, "=", rounded)]):
            yield Fact("rounding", "bound", "The nearest integer", *nearest_one)


def _by_its_root(s: Subject, factor: Coefficients) -> tuple[Relation, int] | None:
    """The nearest two powers of a root of higher degree, and the least n from which they are bounds."""
    root, term = alone(Factor("root", "r", characteristic_tree(factor, "r"))), s.read("{w}(n)")
    powers = [tree.power(root, single("n").plus(j).tree()) for j in _SHIFTS]

    def start(claim: Relation) -> int | None:
        if not follows_by_induction(claim, "n", _LATEST_START, s.scope):
            return None
        return next(low for low in range(_LATEST_START + 1) if follows_by_induction(claim, "n", low, s.scope))

    lower = next(
        ((e, low) for e in reversed(powers) if (low := start(relation(e, "<=", term))) is not None), None
    )
    upper = next(((e, low) for e in powers if (low := start(relation(term, "<=", e))) is not None), None)
    return lower and upper and (Relation((lower[0], term, upper[0]), ("<=", "<=")), max(lower[1], upper[1]))


def _first(s: Subject, claims: Iterable[Relation]) -> tuple[Relation, int] | None:
    """The first that holds from an early n on, with that n."""
    for claim in claims:
        with suppress(OutsideError, LimitError):
            if all(truths(claim, "n", range(_LATEST_START, _LATEST_START + 4), s.scope)):
                where = holding(claim, "n", 0, None, s.scope)
                if (where.modulus, where.residues) == (1, [0]) and where.start <= _LATEST_START:
                    return claim, where.start
    return None


def limits(s: Subject) -> Iterator[Fact]:
    def limit(e: Expression) -> Claim:
        return relation(alone(Factor("limit", "n", e)), "=", limit_value(e, "n", s.scope))

    yield from tried("ratio", "limit", "Limit of the ratio", lambda: limit(s.read("{w}(n+1)/{w}(n)")))
    if s.is_horadam and {call.text for call in calls_in(s.u("n"))} != {s.w.symbol}:
        other = alone(calls_in(s.u("n"))[0])
        yield from tried(
            "companion-ratio",
            "limit",
            "Limit against its companion",
            lambda: limit(divided(s.read("{w}(n)"), other)),
        )


def reciprocals(s: Subject) -> Iterator[Fact]:
    def resolved(e: Expression) -> Claim:
        if needs_resolving(result := Resolver(s.scope, proposed_sums).resolved(e)):
            raise OutsideError("it does not telescope")
        with suppress(OutsideError, ArithmeticError):  # the book's form of the first sum
            if letters_of(result):
                return relation(
                    e, "=", s.fitted(result, divided(alone(*calls_in(s.u("n"))), s.read("{w}(n+1)"))).sides[1]
                )
        return relation(e, "=", result)

    for gap, what in ((1, "neighbours"), (2, "terms two apart")) if s.is_horadam else ():
        body = divided(s.q("k", 1 if gap == 1 else -1), s.read(f"{{w}}(k)*{{w}}(k+{gap})"))
        for ending, name, high in (("sum", "Sum", _N), ("series", "Series", INFINITY)):
            total = summed("k", tree.ONE, high, body)
            yield from tried(
                f"reciprocal-{ending}-{gap}",
                "reciprocal",
                f"{name} of reciprocals of {what}",
                partial(resolved, total),
            )
