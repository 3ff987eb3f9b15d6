import re
from itertools import pairwise

import pytest

import ledin
from support import plain
from support.random_sums import random_sum


def equations(steps):
    """The sides of each displayed chain, and of each identity that is given as a reason."""
    chain = []
    for line in [*steps, ""]:
        formula, _, reason = line.partition("    by ")
        for used in (
            reason.replace(", used repeatedly", "").partition(", ")[2].split(" and ") if reason else ()
        ):
            yield used.split(" = ")
        if formula.startswith("= "):
            chain.append(formula[2:])
        else:
            yield from pairwise(chain)
            chain = [formula]


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("sum(k=1..n) F(k)", "the recurrence"),
        ("sum(k=1..n) k*F(k)", "the recurrence"),
        ("sum(k=1..n) L(k)^2", "the recurrence"),
        ("sum(k=1..2n-1) F(k)F(k+1)", "the recurrence"),
        ("sum(k=1..n) (-1)^k*Pell(k)", "the recurrence"),
        ("sum(k=1..n) Tri(k)", "the recurrence"),
        ("sum(k=1..n) Le(k)", "the recurrence"),
        ("sum(k=1..n) F(k)*x^k", "the recurrence"),
        ("sum(k=0..n) 2^k*L(k)", "the relation of L to F"),
        ("sum(k=1..n) F(4k-2)", "the addition formula"),
        ("sum(k=1..n) F(k)^3", "Cassini's identity"),
    ],
)
def test_a_textbook_sum_by_induction(text, named):
    steps = ledin.solve(text, steps=True).steps
    assert steps[0] == "Proof by induction on n."
    assert len(steps) <= 12
    assert any(f"by {named}" in line for line in steps)
    found = list(equations(steps))
    assert len(found) >= 2
    for left, right in found:
        assert ledin.check(f"{left} = {right}")
        assert all(plain.value(left, n=n, x=3) == plain.value(right, n=n, x=3) for n in range(5))


@pytest.mark.parametrize(
    "claim",
    [
        "F(n + 1)*F(n - 1) - F(n)^2 = (-1)^n",
        "sum(k=0..n) F(k)*F(n - k) = (n*L(n) - F(n))/5",
        "sum(k=0..n) binomial(n, k)*F(k) = F(2*n)",
    ],
)
def test_elsewhere_a_recurrence_and_a_table(claim):
    text = "\n".join(ledin.check(claim, steps=True).steps)
    rule = re.search(r"(?m)^u\(n \+ (\d+)\) = (.*)", text)
    order, rows = int(rule[1]), [line.split()[1:] for line in text.splitlines()[-3:]]
    assert rows[0] == list(map(str, range(order)))
    for side, row in zip(claim.split(" = "), rows[1:], strict=True):

        def u(n, side=side):
            return plain.value(side, n=n)

        assert row == [str(u(n)) for n in range(order)]
        assert all(u(n + order) == plain.value(rule[2], u=u, n=n) for n in range(8))


def test_an_infinite_sum_is_the_limit_of_its_partial_sums():
    steps = ledin.check("sum(k=0..inf) F(k)/2^k = 2", steps=True).steps
    assert "sum(k=0..n) F(k)/2^k = 2 - F(n + 3)/2^n" in steps
    assert "tends to 0" in steps[-1]


@pytest.mark.parametrize("seed", range(500, 530))
def test_every_solved_sum_has_steps(seed):
    for left, right in equations(steps := ledin.solve(random_sum(seed), steps=True).steps):
        assert plain.value(left, n=6, r=2, x=3) == plain.value(right, n=6, r=2, x=3)
    assert any(words in "".join(steps) for words in ("induction", "they agree", "past the limit"))


@pytest.mark.parametrize("text", ["sum(k=0..n) F(k + 10^18)", "sum(k=0..n) binomial(n, 40k)*5^k"])
def test_steps_that_are_too_long_say_so(text):
    assert "past the limit" in ledin.solve(text, steps=True).steps[-1]


def test_latex(cli):
    out = cli("check", "F_1 + F_2 + ... + F_n = F_{n+2} - 1", "--steps", "--format", "latex").out
    assert out.count(r"\begin{align*}") == out.count(r"\end{align*}") == 3
    assert r"\text{by the recurrence, $F(n + 3) = F(n + 2) + F(n + 1)$}" in out
