"""The proof of a relation in one letter: from some point on the truth of each link repeats, and Lean tries
the rest.

Whether a number divides a formula repeats with its residues. A formula keeps its sign once it grows by a
fixed ratio between its two largest roots.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, partial, reduce
from math import lcm
from typing import Any, NamedTuple, cast

from flint import fmpq, fmpq_poly

from ledin.errors import OutsideError
from ledin.formulas.tree import Expression, letters_of, negated
from ledin.lean.formulas import Formulas, Node, Poly, difference, listed, term_counts
from ledin.lean.statement import left_out
from ledin.questions.answers import wording
from ledin.questions.language.claims import Claim, Logic, Relation, relations_in
from ledin.questions.language.linear import single
from ledin.questions.proving.evaluation.exact import Evaluator

_MAX_VALUES = 400
_STRIDES = (1, 2, 4, 6, 12, 24)
_RULES = {"and": "and_congr", "or": "or_congr", "iff": "iff_congr", "if": "imp_congr"}


class Settled(NamedTuple):
    start: int
    period: int
    proof: Callable[[int], str]  # of the link at n + T and at n, for a multiple T of the period


def by_a_period(formulas: Formulas) -> list[str]:
    statement = formulas.statement
    claim, (n,) = statement.proven.claim, statement.integers
    if not statement.is_natural(n):
        raise left_out(f"the relation is also stated for negative {n}")
    low, high = statement.region.low(n) or 0, statement.region.high(n)
    if high is not None and high < _MAX_VALUES:
        return [
            (
                f"exact (by decide +kernel : ∀ {n} ≤ {high}, {low} ≤ {n} → "
                f"({statement.proposition(claim)})) {n} (by omega) (by omega)"
            )
        ]
    links = {link: _settled(formulas, link, n, low) for one in relations_in(claim) for link in one.links()}
    start, period = (
        max(low, *(one.start for one in links.values())),
        lcm(*(one.period for one in links.values())),
    )
    evaluator = Evaluator(statement.proven.scope)
    if start + period > _MAX_VALUES or not all(
        evaluator.holds(claim, {n: j}) for j in range(low, start + period)
    ):
        raise left_out(f"the relation does not repeat within {_MAX_VALUES} values")

    def same(part: Claim) -> str:
        if isinstance(part, Logic):
            return f"({_RULES[part.word]} {same(part.left)} {same(part.right)})"
        return reduce(
            lambda b, a: f"(and_congr {a} {b})",
            (f"\n    ({links[link].proof(period)})" for link in reversed(part.links())),
        )

    formulas.needs.append("Relations")
    return [
        (
            f"refine by_period (fun {n} => {low} ≤ {n} → ({statement.proposition(claim)})) {start} "
            f"{period - 1} (fun {n} late => ?_) (by decide +kernel) {n} (by omega)"
        ),
        f"exact imp_congr (by omega) {same(claim)}",
    ]


def is_never_negative(formulas: Formulas, symbol: str) -> str:
    """The proof that no term of this sequence is negative, from the index 0 on."""
    term, name = wording.term_of(symbol, single("n")), formulas.statement.sequence(symbol)
    for stride in _STRIDES:
        if found := _positive(
            formulas, formulas.node(term, ["n"]), _values(formulas, term, "n"), False, "n", 0, stride
        ):
            early = f"(by decide +kernel : ∀ n < {found[0]}, 0 ≤ {name} (n : Nat)) n early"
            formulas.needs.append("Relations")
            return f"exact fun n => if early : n < {found[0]} then {early} else ({found[1]} n (by omega)).1"
    raise left_out(f"the terms of {symbol} were not shown to be positive")


def _values(formulas: Formulas, e: Expression, n: str) -> Callable[[int], fmpq]:
    value = Evaluator(formulas.statement.proven.scope).function(e)
    return cache(lambda j: cast(fmpq, value({n: j})))


def _settled(formulas: Formulas, link: Relation, n: str, low: int) -> Settled:
    left, right = (formulas.node(side, [n]) for side in link.sides)
    counts = term_counts(difference(left, right))
    low = next(
        (j for j in range(low, _MAX_VALUES) if all(c.at({n: j}) >= 0 and c.slope(n) >= 0 for c in counts)),
        _MAX_VALUES,
    )
    if link.division:
        return _repeating(formulas, link, difference(left, right) if link.modulus else right, n, low)
    (a, b), sign = link.sides, link.signs[0]
    ways = [(difference(right, left), b + negated(a), True), (difference(left, right), a + negated(b), True)]
    ways += [(*ways[sign in (">=", "<")][:2], False)] if sign not in ("=", "!=") else []
    for node, e, is_strict in ways:
        for stride in _STRIDES:
            with suppress(OutsideError):
                if found := _positive(formulas, node, _values(formulas, e, n), is_strict, n, low, stride):
                    start, lemma = found
                    return Settled(
                        start,
                        1,
                        partial(
                            _same_sign,
                            formulas,
                            link,
                            lemma,
                            node.text == ways[0][0].text and e == ways[0][1],
                            is_strict,
                            n,
                        ),
                    )
    raise left_out("no single positive root was found that outweighs the others")


def _same_sign(
    formulas: Formulas, link: Relation, lemma: str, is_rising: bool, is_strict: bool, n: str, period: int
) -> str:
    names = formulas.statement.names_of_sides(link)
    small, large = names if is_rising else names[::-1]
    if link.sides[0] == link.sides[1]:  # their difference has no sign that tells the two apart
        same = f"have same : ∀ {n}, {small} {n} = {large} {n} := fun _ => rfl"
        return f"by {same}; have now := same {n}; have later := same ({n} + ({period - 1} + 1)); grind only"
    fact = f"∀ {n}, _ ≤ {n} → 0 {'<' if is_strict else '≤'} {large} {n} - {small} {n}"
    return (
        f"by\n      have sign : {fact} := fun {n} late => ({lemma} "
        f"{n} late){'.2 rfl' if is_strict else '.1'}\n"
        f"      have now := sign {n} (by omega); have later := "
        f"sign ({n} + ({period - 1} + 1)) (by omega); clear sign; grind only"
    )


def _repeating(formulas: Formulas, link: Relation, node: Node, n: str, low: int) -> Settled:
    assert link.division
    divisor, e = link.division
    if letters_of(divisor):
        raise left_out("its divisor varies")
    d, r, value = formulas.number(divisor), formulas.recurrence(node, {n: 1}), _values(formulas, e, n)
    seen: dict[tuple[fmpq, ...], int] = {}
    for j in range(low, _MAX_VALUES if d and r[-1] == 1 else low):
        state = tuple((x := value(j + i) / d) - x.floor() for i in range(len(r) - 1))
        if (start := seen.setdefault(state, j)) < j:
            lemma = (
                f"repeats {formulas.statement.value(divisor)} {node.text} "
                f"{listed(r)} {formulas.hint(node, {n: 1}, r)} {start}"
            )
            denied = "not_congr <| " if link.signs == ("!=",) else ""
            return Settled(
                start, j - start, f"{denied}{lemma} {{}} (by decide +kernel) {n} (by omega)".format
            )
    raise left_out(f"its residues do not repeat within {_MAX_VALUES} values")


def _positive(
    formulas: Formulas,
    node: Node,
    value: Callable[[int], fmpq],
    is_strict: bool,
    n: str,
    low: int,
    stride: int,
) -> tuple[int, str] | None:
    """The start from which the formula is positive, or at least not negative, and the lemma that says so."""
    r = formulas.recurrence(node, {n: stride})
    for ratios in _ratios(r):
        chain, forms = fmpq_poly(list(r)), [fmpq_poly([1])]
        weights = []
        for c in ratios:
            chain, rest = divmod(chain, fmpq_poly([-c.p, c.q]))
            weights.append(-rest[0])
            forms.append(forms[-1] * fmpq_poly([-c.p, c.q]))
        if min(weights) < 0:
            continue
        run = 0
        for j in range(low, _MAX_VALUES // 2):
            is_inside = all(
                sum((c * value(j + i * stride) for i, c in enumerate(f.coeffs())), fmpq()) >= 0
                for f in forms[:-1]
            )
            if (run := run + 1 if is_inside and (value(j) > 0 or not is_strict) else 0) == stride:
                scale = lcm(*(int(c.q) for c in (chain[0], *weights)))
                links = ", ".join(
                    f"⟨{c.p}, {c.q - 1}, {w * scale}⟩" for c, w in zip(ratios, weights, strict=True)
                )
                hint = formulas.hint(node, {n: stride}, r)
                return (
                    j + 1 - stride,
                    (
                        f"settles {str(is_strict).lower()} {node.text} {chain[0] * scale - 1} "
                        f"[{links}] {hint} {j + 1 - stride} {stride} (by decide +kernel)"
                    ),
                )
    return None


def _ratios(r: Poly) -> Iterator[list[fmpq]]:
    """The ratios of a chain of differences, one for each root.

    They may be the positive rational roots from the largest down, and zeros for the others. Or a largest root
    that is not rational gives way to a number just below it.
    """
    f = fmpq_poly(list(r))
    exact = sorted((root for root, count in f.roots() if root > 0 for _ in range(count)), reverse=True)
    top = max((root for root, _ in cast(Any, f).complex_roots()), key=lambda root: abs(root).mid())
    if not top.imag.is_zero() or not top.real > 0:
        return
    mantissa, exponent = map(int, top.real.mid().man_exp())
    mantissa, exponent = mantissa << 12, exponent - 12
    cuts = (mantissa.bit_length() - bits for bits in (2, 5, 10))
    below = [fmpq((mantissa - 1) >> cut) * fmpq(2) ** (exponent + cut) for cut in cuts]
    repeated = [root for root in exact if root == exact[0] and top.real.contains(root)]
    for ratios in (*([exact, repeated] if repeated else []), *([*repeated[1:], c] for c in below)):
        yield [*ratios, *[fmpq()] * (f.degree() - len(ratios))]
