import re
from functools import reduce
from itertools import pairwise

import pytest

import ledin
from ledin.api.typed import _scope
from ledin.formulas.prose import Math
from ledin.questions.answers.dispatch import answered
from ledin.questions.language.sequences import Scope
from support import plain
from support.random_sums import random_sum
from support.written_proofs import evaluated


def equations(steps):
    """The sides of each displayed chain, and of each identity that is given as a reason."""
    chain = []
    for line in [*steps, ""]:
        formula, _, reason = line.partition("    by ")
        formula = formula.partition("    as ")[0]
        used = reason.replace(", used repeatedly", "").partition(", ")[2]
        for identity in used.split(" and ") if used else ():
            yield identity.split(" = ")
        if formula.startswith("= "):
            chain.append(formula[2:])
        else:
            yield from pairwise(chain) if len(chain) > 2 else ()
            chain = formula.split(" = ") if formula.startswith("sum(k") else [formula]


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
    assert len(steps) <= 18
    assert any(line.endswith("by the induction hypothesis") for line in steps)
    assert any(f"by {named}" in line for line in steps)
    found = list(equations(steps))
    assert len(found) >= 2
    for left, right in found:
        assert ledin.check(f"{left} = {right}")
        assert all(plain.value(left, n=n, x=3) == plain.value(right, n=n, x=3) for n in range(5))


@pytest.mark.parametrize(
    "claim",
    [
        "sum(k=0..n) F(k)*F(n - k) = (n*L(n) - F(n))/5",
        "sum(k=0..n) binomial(n, k)*F(k)*L(n - k) = 2^n*F(n)",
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


@pytest.mark.parametrize(
    ("claim", "start", "cases"),
    [
        ("sum(k=1..n) F(k)^2 = F(n)F(n+1), n >= 1", 1, 1),
        ("F(n+1)F(n-1) - F(n)^2 = (-1)^n, n >= 1", 1, 1),
        ("F(m+n) = F(m)F(n+1) + F(m-1)F(n)", 0, 2),
        ("F(n) = (phi^n - psi^n)/sqrt(5)", 0, 2),
        ("Let u(1) = 5, u(n+1) = 3u(n) + 2. Show that u(n) = 2*3^n - 1", 1, 1),
        ("7 | 3^(2n+1) + 2^(n+2)", 0, 1),
        ("3 | F(4n), n >= 2", 2, 1),
        ("F(n) < 2^n", 0, 2),
        ("2^n > n^2, n >= 5", 5, 1),
    ],
)
def test_an_induction_is_one_that_could_be_handed_in(claim, start, cases):
    steps = ledin.check(claim, steps=True).steps
    assert re.fullmatch("Proof by (strong )?induction on n.", steps[0])
    assert re.fullmatch(f"Claim: .* for all n >= {start}.", steps[1])
    assert re.findall(r"Base case, n = (\d+)", " ".join(steps)) == [str(start + i) for i in range(cases)]
    assert steps[2 + cases].startswith("Induction hypothesis.")
    assert "y the induction hypothesis" in " ".join(steps[3 + cases :])
    assert f"by induction for all n >= {start}." in " ".join(steps[-2:])


def test_a_binomial_sum_gives_the_reason_that_is_used():
    steps = " ".join(ledin.solve("sum(i=0..floor(n/2)) binomial(n-i,i)", steps=True).steps)
    assert "generating function" in steps
    assert "1 + r" not in steps


def test_an_infinite_sum_is_the_limit_of_its_partial_sums():
    steps = ledin.check("sum(k=0..inf) F(k+m)/2^k = 2F(m+2)", steps=True).steps
    assert "sum(k=0..n) F(k + m)/2^k = 2*F(m + 2) - F(m + n + 3)/2^n" in steps
    assert "tends to 0" in steps[-1]


def test_a_series_of_numbers_is_summed_along_the_recurrence_of_its_terms():
    """With t(k) = F(k)/2^k and its sum S, t(k + 2) = t(k + 1)/2 + t(k)/4 gives S - 1/2 = S/2 + S/4."""
    steps = ledin.check("sum(k=0..inf) F(k)/2^k = 2", steps=True).steps
    assert "1/4*sum(k=0..inf) F(k)/2^k = 1/2" in steps
    assert any("inside the unit circle" in line for line in steps)


@pytest.mark.parametrize("seed", range(500, 530))
def test_every_solved_sum_has_steps(seed):
    report = answered(random_sum(seed), scope := _scope(None), "find", steps=True)
    scope = reduce(Scope.plus, report.sequences, scope)
    assert evaluated(report.steps, report.formula.sides, scope) >= 3 or "past the limit" in report.text()


def test_a_wrong_step_is_seen():
    report = answered("sum(k=1..n) F(k)", scope := _scope(None), "find", steps=True)
    *lines, last, end = report.steps
    wrong = last._replace(math=Math((*last.math.parts[:-1], last.math.parts[-1][:-1])))
    with pytest.raises(AssertionError):
        evaluated([*lines, wrong, end], report.formula.sides, scope)


@pytest.mark.parametrize("text", ["sum(k=0..n) F(k + 10^18)", "sum(k=0..n) binomial(n, 40k)*5^k"])
def test_steps_that_are_too_long_say_so(text):
    assert "past the limit" in ledin.solve(text, steps=True).steps[-1]


def test_latex(cli):
    out = cli("check", "F_1 + F_2 + ... + F_n = F_{n+2} - 1", "--steps", "--format", "latex").out
    assert out.count(r"\begin{flalign*}") == out.count(r"\end{flalign*}") >= 3
    assert r"\text{by the recurrence, $F(n + 3) = F(n + 2) + F(n + 1)$}" in out


def test_a_sum_whose_result_adds_over_roots_has_steps():
    typed = "sum(k=0..n) Tri(k)"
    verdict = ledin.check(f"{typed} = {ledin.solve(typed, explicit=True).result}", steps=True)
    assert "rootsum" in verdict.read
    assert "left  0  0  1  2" in str(verdict)
