"""Seeded texts about sequences that the text defines, real parameters, odd ranges, infinite sums and limits.

Each answer is compared with values by definition, far past the grid of its proof.
"""

import re
from contextlib import suppress
from fractions import Fraction

from flint import fmpq, fmpq_poly

import ledin
from ledin.api.typed import _scope
from ledin.errors import LimitError
from ledin.questions.answers.request import request
from ledin.questions.language.direct import Direct
from support import plain

FAR = 150
# Repeated roots, roots of unity and zero coefficients come from products of these.
FACTORS = [
    [-1, 1],
    [-1, 1],
    [1, 1],
    [-2, 1],
    [2, 1],
    [1, 0, 1],
    [1, 1, 1],
    [-1, -1, 1],
    [-2, 0, 1],
    [fmpq(-1, 2), 1],
]
FORCING = ["", "", " + 1", " + 3", " - 2", " + n", " + (-1)^n", " + 2^n", " + n*2^n", " + F(n)"]


def typed_sequences(rng):
    if rng.random() < 0.2:
        a, b, c, d = (rng.choice([-1, 1, 1, 2]) for _ in range(4))
        rules = f"c(n) = ({a})*c(n-1) + ({b})*d(n-1){rng.choice(FORCING)}, d(n) = ({c})*c(n-1) + ({d})*d(n-1)"
        return f"{rules}, c(0) = {rng.randint(-2, 3)}, d(0) = {rng.randint(0, 2)}"
    f = fmpq_poly([1])
    for _ in range(rng.choice([1, 1, 2, 3])):
        f *= fmpq_poly(rng.choice(FACTORS))
    order, first = f.degree(), rng.choice([0, 0, 1])
    earlier = " + ".join(f"({-f[order - i]})*c(n-{i})" for i in range(1, order + 1))
    given = (f"c({first + j}) = {rng.randint(-3, 5)}" for j in range(order + (rng.random() < 0.15)))
    return f"c(n) = {earlier}{rng.choice(FORCING)}, {', '.join(given)}"


def a_range(rng):
    """Its text, and the values of it that are tried."""
    low, high = rng.choice([-30, -3, 1, 2, 5]), rng.choice([-5, 7, 20, 130])
    if low <= high and rng.random() < 0.4:
        return f"{low} <= n <= {high}", range(low, high + 1)
    return (
        (f"n <= {high}", range(high - 40, high + 1))
        if rng.random() < 0.2
        else (f"n >= {low}", range(low, FAR))
    )


def truth_of(text):
    """A function that gives the truth by definition at a point, or None where there is none."""
    asked = request(text, _scope(None), "prove")
    direct = Direct(asked.scope.sequences, {}, 10**7)

    def at(**point):
        direct.parameters = {name: fmpq(*Fraction(value).as_integer_ratio()) for name, value in point.items()}
        with suppress(ArithmeticError, LimitError):
            return direct.holds(asked.statement.claim, {})

    return at


def within(conditions, n):
    bounds = (re.fullmatch(r"n ([<>])= (-?\d+)", condition) for condition in conditions)
    return all(n >= int(b[2]) if b[1] == ">" else n <= int(b[2]) for b in bounds if b)


def examine_typed(rng):
    side = rng.choice(
        ["c(n)", "c(n)", "c(n+1) - c(n)", "c(2*n)", "c(n)^2", "sum(k=1..n) c(k)", "1/(c(n) - 40)"]
    )
    other = rng.choice(["0", str(rng.randint(1, 120)), "n^2", "2^n", "c(n+2)", "c(n+6)"])
    claim = rng.choice(
        [f"{side} {rng.choice(['<', '<=', '>=', '!=', '!=', '='])} {other}"] * 3
        + [f"{rng.randint(2, 7)} | {side}", f"binomial({side}, {rng.randint(3, 9)}) = 0"]
    )
    definition, (stated, places) = typed_sequences(rng), a_range(rng)
    text = f"{claim} for {stated}, where {definition}"
    verdict, truth = ledin.check(text), truth_of(text)
    assert "fault" not in verdict.message, text
    if verdict.verdict == "proven":
        assert all(truth(n=n) is not False for n in places if n >= 0 or within(verdict.conditions, n)), text
    elif verdict.counterexample:
        assert truth(**verdict.counterexample) is False, text
        assert within(verdict.range, verdict.counterexample["n"]), text
    solution = ledin.solve(text)
    for n in filter(lambda n: within(solution.conditions, n), range(-30, FAR)):
        found = solution.holds
        is_member = n in found["values"] if n < found["from"] else n % found["modulus"] in found["residues"]
        assert is_member == bool(truth(n=n)), (text, n)
    return verdict.verdict


def examine_real(rng):
    def side():
        return rng.choice(
            ["x", "x^2", "1", "0", "2*x*(1 - x)", "x*F(n)", "x^n", "floor(x)", "abs(x)", "x^2 - x"]
        )

    low, high = rng.choice(["-2", "-1", "0", "1/2", "1"]), rng.choice(["3/2", "2", "10"])
    below, above = rng.choice(["<", "<="]), rng.choice(["<", "<="])
    stated = rng.choice([f"{low} {below} x {above} {high}", f"x >{below[1:]} {low}", f"x {above} {high}"])
    claim = f"{side()} {rng.choice(['<', '<=', '=', '!='])} {side()}"
    if "x" not in claim:
        return "refused"
    verdict, truth, is_within = ledin.check(f"{claim} for {stated}"), truth_of(claim), truth_of(stated)
    assert "fault" not in verdict.message, (claim, stated)
    if verdict.verdict == "proven":
        for x in (Fraction(j, 6) for j in range(-30, 70)):
            assert not is_within(x=x) or all(truth(x=x, n=n) is not False for n in range(5)), (claim, stated)
    elif point := verdict.counterexample:
        assert (truth(**point), is_within(**point)) == (False, True), (claim, stated)
    return verdict.verdict


def _growing(rng):
    return rng.choice(
        ["F(k+1)", "L(k)", "Tri(k+2)", "Pell(k+1)", "J(k+1)", "2^k", "3^k", "(k+1)", "(k+1)^2", "1"]
    )


def examine_infinite(rng):
    """A partial sum of 400 terms is near its value, or else its terms have not died away."""
    body, x = (
        f"{_growing(rng)}*{_growing(rng)}",
        rng.choice(["1/2", "-1/2", "1/3", "1/7", "-1/20", "1", "-1", "2"]),
    )
    term = f"{body}*({x})^k"
    result, low = ledin.solve(f"sum(k=0..inf) {term}").result, rng.choice(["0", "-1/10", "-1/2"])
    tail = abs(plain.value(term, k=400))
    assert (result == "diverges") == (tail >= abs(plain.value(term, k=200)) * Fraction(99, 100)), term
    if result != "diverges" and tail < Fraction(1, 10**12):
        assert abs(plain.value(result) - plain.value(f"sum(k=0..400) {term}")) < Fraction(1, 10**8), term
    general = f"sum(k=0..inf) {body}*x^k"
    verdict = ledin.check(f"{general} = {ledin.solve(general).result} for {low} <= x <= {x.lstrip('-')}")
    assert "fault" not in verdict.message, term
    if verdict.verdict == "proven":
        assert "diverges" not in (result, ledin.solve(f"sum(k=0..inf) {body}*({low} - 1/10^9)^k").result), (
            term
        )
    return verdict.verdict


def examine_limit(rng):
    top, bottom = (
        f"({_growing(rng)} + {rng.choice(['0', '(-1)^k', '(-2)^k', _growing(rng)])})" for _ in "ab"
    )
    solution = ledin.solve(f"lim(k->inf) {top}/{bottom}")
    with suppress(ZeroDivisionError):
        early, even, odd = (plain.value(f"{top}/{bottom}", k=k) for k in (1000, 2000, 2001))
        if solution.result == "no limit":
            assert abs(even - odd) > Fraction(1, 10) or abs(even) > 100 or abs(even - early) > 1, (
                solution.read
            )
        else:
            value = Fraction(getattr(solution, "decimal", solution.result))
            assert max(abs(even - value), abs(odd - value)) < (1 + abs(value)) / 100, solution.read
    return solution.result if solution.result == "no limit" else "solved"


def examine_product(rng):
    """A term at a product of letters, on a range that starts far from 0."""
    low = rng.choice([0, 3, 40, 55])
    right = rng.choice(["c(0)", "m*c(0)", "c(m*n)^2", "c(m)*c(n)", "c(0) + m*n*(c(1) - c(0))", "c(n*m)"])
    rules = rng.choice(
        [typed_sequences(rng), f"c(n) = c(n-1) + {rng.randint(0, 3)}, c(0) = {rng.randint(0, 2)}"]
    )
    text = f"Let {rules}. Prove that c(m*n) = {right} for m >= {low}, n >= {low}"
    if (verdict := ledin.check(text).verdict) == "proven":
        at = truth_of(text)
        assert all(at(m=low + i, n=low + j) is not False for i, j in ((0, 0), (1, 2), (5, 3))), text
    return verdict


def examine_hints(rng):
    """A hint that names other first terms holds with them, term by term."""
    rule = f"c(n) = {rng.choice([1, 2])}*c(n-1){rng.choice(FORCING)}"
    form = ledin.solve(f"{rule}, c(0) = {rng.randint(0, 3)}").result
    shifted = re.sub(r"\bn\b", rng.choice(["n", "(n + 1)"]), form)
    answer = str(ledin.check(f"{rule}, c(0) = 7. Prove that c(n) = {shifted} for n >= 0"))
    for first in re.findall(r"hint: true .*?with (c\(0\) = -?\d+)", answer):
        at = truth_of(f"{rule}, {first}. Prove that c(n) = {shifted}")
        assert all(at(n=n) for n in range(12)), answer
    return "false"


KINDS = {
    "product": examine_product,
    "hints": examine_hints,
    "typed": examine_typed,
    "real": examine_real,
    "infinite": examine_infinite,
    "limit": examine_limit,
}
