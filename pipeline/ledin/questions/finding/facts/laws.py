"""Equations: the explicit formula, the laws, and the sums in a step h."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import takewhile
from typing import cast

from flint import fmpq

from ledin.algebra.numbers.exact import ONE
from ledin.errors import OutsideError
from ledin.formulas.tree import Expression, divided, holds, negated, number, power, times
from ledin.questions.finding.explicit import explicit_formula
from ledin.questions.finding.facts.shapes import Fact, Subject, tried
from ledin.questions.finding.sums.naming import in_sequences
from ledin.questions.language.claims import Claim, claim_math, expressions_in, relation
from ledin.questions.language.laws import law_names
from ledin.questions.language.linear import single
from ledin.questions.language.moving import moved
from ledin.questions.language.radicals import combination_tree, raised_to
from ledin.questions.proving.recurrences.shortest import run_of

_LONGEST = 140  # characters; nobody is glad of a longer law


def explicit(s: Subject) -> list[Fact]:
    """It is Binet's where it has the powers of two real roots, neither of which is 1."""
    term, name = s.read("{w}(n)"), "Explicit formula"
    if s.is_horadam and sum(s.w.coefficients) != 1 and s.discriminant > 0:
        name = "Binet's formula"
    return tried("explicit", "explicit", name, lambda: relation(term, "=", explicit_formula(term, s.scope)))


def laws(s: Subject) -> Iterator[Fact]:
    for ending, find in (_of_second_order(s) if s.is_horadam else _of_any_order(s)).items():
        yield from _if_short(ending, law_names()[ending], find)
    yield from _if_short("relatives", "In related sequences", partial(_in_others, s))


def _if_short(ending: str, name: str, find: Callable[[], Claim]) -> Iterator[Fact]:
    for fact in tried(ending, "law", name, find):
        if len(claim_math(fact.claim).text()) <= _LONGEST and len(set(expressions_in(fact.claim))) > 1:
            yield fact


def _of_second_order(s: Subject) -> dict[str, Callable[[], Claim]]:
    """Each law is its left side, and the parts that its right side is a combination of."""
    r, u, v, q, fitted = s.read, s.u, s.v, s.q, s.fitted
    p, minus_q = cast(tuple[fmpq, fmpq], s.w.coefficients)
    is_unit = minus_q in (ONE, -ONE)

    def w(index: str) -> Expression:
        return r(f"{{w}}({index})")

    def odd_doubling() -> Claim:
        squares = fitted(w("2n+1"), r("{w}(n+1)^2"), r("{w}(n)*{w}(n+1)"), r("{w}(n)^2"))
        product = fitted(w("2n+1"), times(v("n"), w("n+1")), q("n"))
        return min(squares, product, key=lambda claim: len(claim_math(claim).text()))

    def squares() -> Claim:
        if not s.w.initial[0]:
            return fitted(r("{w}(n)^2"), r("{x}^2", x=s.companion("n")), q("n"))
        first, second = (r("{x}^2", x=x) for x in (w("n"), s.companion("n")))
        return fitted(first + combination_tree([(-s.weights(first, second, q("n"))[0], second)]), q("n"))

    def candido() -> Claim:
        x, y = (combination_tree([(abs(c), w(index))]) for c, index in ((minus_q, "n"), (p, "n+1")))
        sides = ("({x}^2 + {y}^2 + {w}(n+2)^2)^2", "2*({x}^4 + {y}^4 + {w}(n+2)^4)")
        return relation(r(sides[0], x=x, y=y), "=", r(sides[1], x=x, y=y))

    return {
        "cassini": lambda: fitted(r("{w}(n-1)*{w}(n+1) - {w}(n)^2"), q("n" if is_unit else "n-1")),
        "catalan": lambda: fitted(
            r("{w}(n)^2 - {w}(n-r)*{w}(n+r)"), times(q("n-r"), power(u("r"), number(2)))
        ),
        "d-ocagne": lambda: fitted(r("{w}(m)*{w}(n+1) - {w}(m+1)*{w}(n)"), times(q("n"), u("m-n"))),
        "vajda": lambda: fitted(r("{w}(n+i)*{w}(n+j) - {w}(n)*{w}(n+i+j)"), times(q("n"), u("i"), u("j"))),
        "addition": lambda: fitted(w("m+n"), times(u("m"), w("n+1")), times(u("m-1"), w("n"))),
        "doubling": lambda: fitted(w("2n"), times(w("n"), v("n")), q("n")),
        "doubling-odd": odd_doubling,
        "tripling": lambda: fitted(w("3n"), r("{w}(n)^3"), times(q("n"), w("n"))),
        "product": lambda: fitted(times(v("m"), w("n")), w("n+m"), times(q("m"), w("n-m"))),
        "negative": lambda: fitted(
            w("-n"), *(times(q("n"), w(i)) if is_unit else divided(w(i), q("n")) for i in ("n", "n+1"))
        ),
        "companion": lambda: fitted(w("n+1") + combination_tree([(minus_q, w("n-1"))]), s.companion("n")),
        "companion-squares": squares,
        "companion-addition": lambda: fitted(
            w("m+n"), times(w("m"), v("n")), times(s.companion("m"), u("n"))
        ),
        "difference": lambda: fitted(
            w("n+m") + negated(times(q("m"), w("n-m"))), times(u("m"), s.companion("n"))
        ),
        "gelin-cesaro": lambda: fitted(
            r("{w}(n)^4 - {w}(n-2)*{w}(n-1)*{w}(n+1)*{w}(n+2)"),
            times(q("n" if is_unit else "n-2"), r("{w}(n)^2")),
            number(1) if is_unit else q("2n-3"),
        ),
        "candido": candido,
    }


def _of_any_order(s: Subject) -> dict[str, Callable[[], Claim]]:
    order, r = len(s.w.homogeneous[0]), s.read
    places = range(1, 1 - order, -1)
    pairs = [(f"{i:+}", f"{j:+}") for i in places for j in places]

    def product_of(m: str, i: str, j: str) -> Expression:
        return times(*(moved(r(f"{{w}}({index})"), {}) for index in (m + i, "n" + j)))

    hankel = (
        "{w}(n)^3 + {w}(n-2)*{w}(n+1)^2 + {w}(n-1)^2*{w}(n+2) - {w}(n-2)*{w}(n)*{w}(n+2) - "
        "2*{w}(n-1)*{w}(n)*{w}(n+1)"
    )
    determinant = raised_to(s.w.coefficients[-1], single("n"))
    found: dict[str, Callable[[], Claim]] = {
        "addition": lambda: s.fitted(r("{w}(m+n)"), *(product_of("m", i, j) for i, j in pairs)),
        "doubling": lambda: s.fitted(
            r("{w}(2n)"), *(product_of("n", i, j) for i, j in pairs if int(i) >= int(j))
        ),
    }
    if order == 3:
        found["cassini"] = lambda: s.fitted(r(hankel), determinant)
    return found if 2 < order <= 4 and not s.w.constant else {}


def _in_others(s: Subject) -> Claim:
    earlier = takewhile(lambda v: v is not s.w, s.scope.sequences.values())
    others, term = replace(s.scope, sequences={v.symbol: v for v in earlier if v.name}), s.read("{w}(n)")
    if not holds(found := in_sequences(run_of(term, "n", 0, s.scope), "n", [], others), "call"):
        raise OutsideError("no other sequence spans it")
    return relation(term, "=", found)


def steps(s: Subject) -> Iterator[Fact]:
    if not s.is_horadam:
        return
    r, theorem = s.read, "Adegoke's Theorem"
    weights = combination_tree([(s.w.coefficients[1], s.u("h-1"))])
    cesaro = r("sum(k=0..n) binomial(n,k)*{a}^k*{b}^(n-k)*{w}(k)", a=s.u("h"), b=weights)
    yield Fact("cesaro", "step", "Cesàro's sum", relation(cesaro, "=", r("{w}(h*n)")))
    yield from tried(
        "every-h",
        "step",
        f"Every h-th term ({theorem} 7, m = 0)",
        lambda: s.solved(r("sum(k=1..n) {w}(h*k + r)")),
    )
    yield from tried(
        "k-every-h",
        "step",
        f"Every h-th term times k ({theorem} 7, m = 1)",
        lambda: s.solved(r("sum(k=1..n) k*{w}(h*k + r)")),
    )
    over = r("sum(k=1..n) {w}(h*k + r)/{v}^k", v=s.v("h"))
    ends = r("{w}(2*h + r) - {w}(h*n + 2*h + r)/{v}^n", v=s.v("h"))
    value = times(s.q("h"), ends) if s.w.coefficients[1] ** 2 == 1 else divided(ends, s.q("h"))
    name = f"Every h-th term over a power ({theorem} 6, m = 0)"
    yield Fact("over-v", "step", name, relation(over, "=", value))
