"""A formula without parameters as a `Formula` of lemmas/Formulas.lean, with the recurrences of its parts.

It mirrors statement.py, so that Lean sees by unfolding that both are the same. The recurrence of a product,
of a step or of a binomial sum is the minimal polynomial of that operation on companion matrices.
"""

from collections.abc import Mapping
from functools import reduce
from typing import Any, NamedTuple, TypeAlias

from flint import fmpq, fmpq_mat, fmpq_poly

from ledin.algebra.numbers.scalars import rationals
from ledin.caches import memoised
from ledin.errors import InputError
from ledin.formulas.printer import as_text
from ledin.formulas.tree import (
    Expression,
    Factor,
    Term,
    alone,
    base_of,
    letters_of,
    number,
    only_factor,
    walk,
)
from ledin.lean.statement import Statement, divisors, left_out, rational, signed_terms
from ledin.questions.language.linear import Floor, Linear, as_linear, linear_of, single
from ledin.questions.proving.evaluation.exact import Evaluator

Poly: TypeAlias = tuple[int, ...]  # from the constant term up
Direction: TypeAlias = Mapping[str, int]
MAX_ORDER = 48
_CONSTANT: Poly = (-1, 1)


class Node(NamedTuple):
    kind: str  # the name of its constructor
    text: str
    parts: tuple["Node", ...] = ()
    indices: tuple[Linear, ...] = ()
    extra: Any = None  # the recurrence of a term, the letter of a sum, or the product that a power stands for


class Formulas:
    def __init__(self, statement: Statement) -> None:
        self.statement, self.needs, self.lines = statement, ["Box"], list[str]()
        self._known: dict[str, Poly] = {}
        for symbol, d in statement.definitions.items():
            if (coefficients := rationals(d.coefficients)) is None:
                raise left_out(f"the coefficients of {symbol} are not rational")
            p, forcing = _whole(fmpq_poly([*(-c for c in coefficients), 1])), self.node(d.forcing, ["n"])
            if any(f.kind == "sum" for f in walk(d.forcing)):
                raise left_out(f"the recurrence of {symbol} holds a sum")
            q = (1,) if d.forcing == number(0) else self.recurrence(forcing, {"n": 1})
            self._known[symbol] = r = _times(q, p)
            hint = self.hint(forcing, {"n": 1}, q)
            self.lines.append(
                f"noncomputable def {d.name}_known : Known := "
                f".of {d.name}_rule {forcing.text} (fun _ => rfl)\n"
                f"  {listed(p)} {listed(q)} {listed(r)} {hint} (by decide +kernel)"
            )

    def node(self, e: Expression, letters: list[str]) -> Node:
        """A letter's place in `letters` is its number in Lean."""
        if not letters_of(e):
            return self._constant(self.statement.value(e), e)
        found = self._product(e[0], letters)
        found = _joined("neg", found) if e[0].negative else found
        for term in e[1:]:
            found = _joined("sub" if term.negative else "add", found, self._product(term, letters))
        return found

    def _constant(self, text: str, e: Expression) -> Node:
        self.number(e)
        return Node("const", f"(.const {text})")

    def number(self, e: Expression) -> fmpq:
        """The value of a formula without letters. It must be quick to work out in Lean too."""
        try:
            value = Evaluator(self.statement.proven.scope, max_bits=2000, budget=1000).value(e, {})
        except (ArithmeticError, InputError):
            value = None
        if not isinstance(value, fmpq):
            raise left_out(f"{as_text(e)} is no small rational number")
        return value

    def _product(self, term: Term, letters: list[str]) -> Node:
        parts = [self._factor(factor, letters) for factor in term.factors]
        if term.numerator:
            parts.insert(0, Node("const", f"(.const {rational(abs(term.coefficient))})"))
        return reduce(_multiplied, parts)

    def _factor(self, factor: Factor, letters: list[str]) -> Node:
        e, statement = alone(factor), self.statement
        text = statement.factor(factor)  # refuses what has no statement
        if not letters_of(e):
            return self._constant(text, e)
        if factor.exponent:
            base, exponent = base_of(factor), as_linear(factor.exponent)
            if exponent and not exponent.terms and 0 < exponent.constant <= MAX_ORDER:
                return _raised(self.node(base, letters), exponent.constant)
            return self._power(factor, letters, 1)[0]
        index = as_linear(factor.inner if factor.kind in ("call", "binomial") else e)
        if factor.kind in ("letter", "floor") and index:
            return _term(".letter", (1, -2, 1), index, letters)
        if factor.kind == "call" and index:
            return _term(
                f"{statement.definitions[factor.text].name}_known", self._known[factor.text], index, letters
            )
        if factor.kind == "group":
            return self.node(factor.inner, letters)
        if factor.kind == "fraction":
            return reduce(
                lambda top, below: self._over(top, below, letters),
                divisors(factor.parts[0]),
                self.node(factor.inner, letters),
            )
        if factor.kind == "binomial" and index and (j := as_linear(factor.parts[0])):
            self.needs.append("Pascal")
            if not j.terms and 0 <= j.constant < MAX_ORDER:
                return _term(
                    f"(.ofBinomial {j.constant})",
                    _whole(fmpq_poly([-1, 1]) ** (j.constant + 1)),
                    index,
                    letters,
                )
            return Node("choose", f"(.choose {_index(index, letters)} {_index(j, letters)})", (), (index, j))
        if factor.kind == "sum" and all(map(as_linear, factor.parts)):
            return self._sum(factor, letters)
        raise left_out(f"{as_text(e)} obeys no recurrence that the lemmas know")

    def _power(self, factor: Factor, letters: list[str], sign: int) -> tuple[Node, str]:
        """The term c^(±i), and the arguments that say so."""
        base, exponent = base_of(factor), as_linear(factor.exponent)
        if letters_of(base) or not factor.exponent or not exponent or not (c := self.number(base)):
            raise left_out(
                f"{as_text(alone(factor))} is "
                f"{'no power of a number' if sign > 0 else 'a divisor that varies'}"
            )
        arguments = f"{self.statement.value(base)} (by decide +kernel)"
        term = _term(f"(.ofPower {arguments})", (-int(c.p), int(c.q)), exponent.times(sign), letters)
        return term, f"{arguments} {_index(exponent, letters)}"

    def _over(self, top: Node, below: Expression, letters: list[str]) -> Node:
        if not letters_of(below):
            return Node("div", f"(.div {top.text} {self.statement.value(below)})", (top,))
        inverse, arguments = self._power(only_factor(below) or Factor("group", inner=below), letters, -1)
        return Node("over", f"(.over {top.text} {arguments})", (top,), (), _joined("mul", top, inverse))

    def _sum(self, total: Factor, letters: list[str]) -> Node:
        (low, high), body = map(linear_of, total.parts), self.node(total.inner, [total.text, *letters])
        if any(f.kind == "sum" for f in walk(total.inner)):
            raise left_out("it holds a sum within a sum")
        self.needs.append("Sums")
        if (rest := _without(body, (high, single(total.text)))) and low in (Linear(), Linear((), 1)):
            text = f"(.pascal {low.constant} {_index(high, letters)} {body.text})"
            return Node("pascal", text, (rest,), (Linear((), 1), high, low), total.text)
        return Node(
            "sum",
            f"(.sum {_index(low, letters)} {_index(high, letters)} {body.text})",
            (body,),
            (low, high),
            total.text,
        )

    def recurrence(self, node: Node, v: Direction) -> Poly:
        """One that the values obey along the direction v."""
        kind, parts = node.kind, node.parts
        if kind == "const":
            return _CONSTANT
        if kind == "term":
            return _stepped(node.extra, slope(node.indices[0], v))
        if kind in ("pow", "over"):
            return self.recurrence(node.extra, v)
        if kind == "choose":
            raise left_out("the lemmas know only the binomial(t, k) in a sum from 0 or 1 to t")
        if kind == "sum":
            p, *ends = self._of_a_sum(node, v)
            return _multiple(*(_times(p, q) for q in ends))
        if kind == "pascal":
            p, q = self._of_a_binomial_sum(node, v)
            return _multiple(
                _of_operators(p, q, slope(node.indices[1], v)), *([p] if node.indices[2].constant else [])
            )
        own = [self.recurrence(part, v) for part in parts]
        return _of_operators(own[0], own[1], 0, True) if kind == "mul" else _multiple(*own)

    def _of_a_sum(self, node: Node, v: Direction) -> list[Poly]:
        """That of its body for a fixed k, and those along its lower and its upper limit."""
        steps = [slope(limit, v) for limit in node.indices]
        p, *ends = (self.recurrence(node.parts[0], {**v, node.extra: h}) for h in (0, *steps))
        return [p, *(q if h else (1,) for q, h in zip(ends, steps, strict=True))]

    def _of_a_binomial_sum(self, node: Node, v: Direction) -> list[Poly]:
        return [self.recurrence(node.parts[0], along) for along in (v, {node.extra: 1})]

    def hint(self, node: Node, v: Direction, r: Poly) -> str:
        """What lets Lean check that the values obey r, a multiple of their own recurrence."""
        kind, parts = node.kind, node.parts
        if kind in ("const", "term"):
            return ".leaf"
        if kind in ("pow", "over"):
            return f"(.same {self.hint(node.extra, v, r)})"
        if kind == "mul":
            p, q = (self.recurrence(part, v) for part in parts)
            return (
                f"(.product {listed(p)} {listed(q)} {self.hint(parts[0], v, p)} {self.hint(parts[1], v, q)})"
            )
        if kind == "pascal":
            p, q = self._of_a_binomial_sum(node, v)
            return (
                f"(.pascal {listed(p)} {listed(q)} {self.hint(parts[0], v, p)} "
                f"{self.hint(parts[0], {node.extra: 1}, q)})"
            )
        if kind == "sum":
            (p, low, high), steps = self._of_a_sum(node, v), [slope(limit, v) for limit in node.indices]
            along = [
                self.hint(parts[0], {**v, node.extra: h}, q) if h else ".leaf"
                for q, h in zip((low, high), steps, strict=True)
            ]
            return (
                f"(.sum {listed(p)} {listed(high)} {listed(low)} "
                f"{self.hint(parts[0], v, p)} {along[1]} {along[0]})"
            )
        return f"(.{'two' if parts[1:] else 'one'} {' '.join(self.hint(part, v, r) for part in parts)})"


def difference(a: Node, b: Node) -> Node:
    return _joined("sub", a, b)


def term_counts(node: Node) -> list[Linear]:
    """The number of terms of each sum. The lemmas need that none is negative."""
    if node.kind in ("sum", "pascal"):
        return [node.indices[1].minus(node.indices[0]).plus(1)]
    return [count for part in node.parts for count in term_counts(part)]


def slope(index: Linear, v: Direction) -> int:
    total = 0
    for name, c in index.terms:
        step, rest = (
            divmod(slope(name.inner, v), name.divisor) if isinstance(name, Floor) else (v.get(name, 0), 0)
        )
        if rest:
            raise left_out("a floor does not move evenly with its letters")
        total += c * step
    return total


def listed(values: Poly | list[int]) -> str:
    return f"(ints% {list(values)})"


def _joined(kind: str, *parts: Node) -> Node:
    return Node(kind, f"(.{kind} {' '.join(part.text for part in parts)})", parts)


def _multiplied(a: Node, b: Node) -> Node:
    return (
        Node("scaled", f"(.scaled {a.text[8:-1]} {b.text})", (b,))
        if a.kind == "const"
        else _joined("mul", a, b)
    )


def _raised(base: Node, n: int) -> Node:
    return Node(
        "pow",
        f"(.pow {base.text} {n})",
        (base,),
        (),
        base if n == 1 else _joined("mul", _raised(base, n - 1), base),
    )


def _term(known: str, recurrence: Poly, index: Linear, letters: list[str]) -> Node:
    return Node("term", f"(.term {known} {_index(index, letters)})", (), (index,), recurrence)


def _without(node: Node, indices: tuple[Linear, Linear]) -> Node | None:
    """The product with 1 in place of this binomial, as `Formula.without` gives it."""
    if node.kind == "choose":
        return Node("const", "") if node.indices == indices else None
    for i, part in enumerate(node.parts if node.kind in ("mul", "scaled", "neg", "div", "over") else ()):
        if rest := _without(part, indices):
            product = node.extra and _joined("mul", rest, node.extra.parts[1])
            return node._replace(parts=(*node.parts[:i], rest, *node.parts[i + 1 :]), extra=product)
    return None


def _index(linear: Linear, letters: list[str]) -> str:
    text = ""
    for name, c in signed_terms(linear):
        atom = (
            f"(.div {_index(name.inner, letters)} {name.divisor})"
            if isinstance(name, Floor)
            else name and f"(.var {letters.index(name)})"
        )
        part = f"(.lit {abs(c)})" if not name else atom if abs(c) == 1 else f"(.mul {abs(c)} {atom})"
        text = (
            f"(.{'sub' if c < 0 else 'add'} {text} {part})" if text else f"(.neg {part})" if c < 0 else part
        )
    return text


def _whole(f: fmpq_poly) -> Poly:
    if f.degree() > MAX_ORDER:
        raise left_out(f"the order of its recurrence is past the limit of {MAX_ORDER}")
    return tuple(map(int, (f / f.leading_coefficient()).numer().coeffs()))


def _times(p: Poly, q: Poly) -> Poly:
    return _whole(fmpq_poly(list(p)) * fmpq_poly(list(q)))


def _multiple(*parts: Poly) -> Poly:
    return _whole(reduce(lambda f, g: f * g // f.gcd(g), (fmpq_poly(list(p)) for p in parts)))


def _companion(p: Poly) -> list[list[fmpq]]:
    d = len(p) - 1
    return [
        *([fmpq(int(j == i + 1)) for j in range(d)] for i in range(d - 1)),
        [fmpq(-c, p[-1]) for c in p[:-1]],
    ]


@memoised(4096)
def _stepped(p: Poly, h: int) -> Poly:
    if abs(h) > MAX_ORDER:
        raise left_out(f"a step is past the limit of {MAX_ORDER}")
    return _whole((fmpq_mat(_companion(p if h >= 0 else p[::-1])) ** abs(h)).minpoly())


@memoised(4096)
def _of_operators(p: Poly, q: Poly, h: int, is_product: bool = False) -> Poly:
    """For shifts X and Y that obey p and q: the recurrence of X·Y, or else of X·(1 + Y)^h."""
    A, B = _companion(p), fmpq_mat(_companion(q))
    if not is_product:
        B = (B + B**0) ** max(h, 0)
    return _whole(
        fmpq_mat([[a * b for a in upper for b in lower] for upper in A for lower in B.tolist()]).minpoly()
    )
