"""Claims that a slip in a range, a scope or a rewriting would prove, and that such a slip shows."""

from dataclasses import replace
from math import comb

import pytest

import ledin
from ledin.formulas import tree
from ledin.questions.answers import solution, values
from ledin.questions.language import moving
from ledin.questions.language.claims import with_sides
from ledin.questions.proving import claims, decision
from ledin.questions.proving.decision import merged
from ledin.questions.proving.domain import ranges
from ledin.questions.proving.equations import on_a_range, prepare
from support import plain

FALSE = [
    ("sum(k=m..n) F(k) = F(n+2) - F(m+1), m > n+1", {"m": 2, "n": 0}),
    ("sum(k=m+3..n) 1 = n-m-2, n >= m", {"m": 0, "n": 0}),
    ("sum(k=m..n) 1 + sum(k=n+5..m) 1 = -3", {"m": 0, "n": 0}),
    ("sum(k=0..n) binomial(n,k)^0 = sum(k=0..n) binomial(n,k)", {"n": 2}),
    ("sum(k=n..n) 1/k*sum(n=1..k) F(n) = 1, n>=1", {"n": 3}),
]


@pytest.mark.parametrize(("claim", "point"), FALSE)
def test_false_within_the_range(claim, point):
    verdict = ledin.check(claim)
    assert (verdict.verdict, verdict.counterexample) == ("false", point)
    assert verdict.values == [str(plain.value(side, **point)) for side in verdict.read.split(" = ")]


@pytest.mark.parametrize(
    ("claim", "conditions"),
    [
        ("sqrt(8) = 2*sqrt(2)", []),
        ("sqrt(2)*sqrt(3) = sqrt(6)", []),
        ("w(m*n+2) = p*w(m*n+1) - q*w(m*n), p>0", []),
        ("sum(k=1..n) F(k+m) = F(n+m+2) - F(m+2), m ∈ ℤ, n ∈ ℕ", ["n >= 0"]),
        ("sum(k=m..n) F(k) = 0, m > n", ["m >= n + 1"]),
        ("sum(k=0..n) binomial(n,k) x^k y^(n-k) = (x+y)^n", ["n >= 0"]),
    ],
)
def test_true(claim, conditions):
    verdict = ledin.check(claim)
    assert (verdict.verdict, verdict.conditions) == ("proven", conditions)


def test_a_bound_letter_is_not_captured(cli):
    result = ledin.solve("sum(k=n..inf) 2^(-k)*sum(n=1..k) F(n)").result
    assert 0 < plain.value(result, n=0) - plain.value("sum(k=0..150) 2^(-k)*sum(j=1..k) F(j)") < 10**-9
    assert cli("solve", "sum(n=1..n) (-1)^(n+301)", "--at", "n=301").out == "1\n"


def ignore_the_range(monkeypatch):
    def within(self, widest):
        return decision.Decision("proven", merged([widest, decision.proof_on(self.range, self.integers)]))

    monkeypatch.setattr(on_a_range._Equation, "within", within)


def keep_conditions_that_nothing_meets(monkeypatch):
    monkeypatch.setattr(
        ranges.Range, "point", lambda self, letters=(): dict.fromkeys([*letters, *self.letters], 0)
    )


def take_the_power_0_for_1(monkeypatch):
    original = prepare.Preparer._factor

    def factor(self, one):
        return original(
            self, one._replace(exponent=()) if one.exponent and one.exponent[0].numerator == "0" else one
        )

    monkeypatch.setattr(prepare.Preparer, "_factor", factor)


def share_letters(monkeypatch):
    """The n in the body of a sum over n is taken for the n outside."""

    def captured(e):
        def change(factor):
            factor = factor._replace(text="j") if factor[:2] == ("sum", "n") else factor
            return tree.rebuilt(factor, captured)

        return tree.mapped(e, change)

    for module in (claims, moving):
        monkeypatch.setattr(module, "with_own_letters", lambda claim, outside: with_sides(claim, captured))


@pytest.mark.parametrize(
    ("slip", "claim"),
    [
        (ignore_the_range, FALSE[0][0]),
        (ignore_the_range, FALSE[1][0]),
        (keep_conditions_that_nothing_meets, FALSE[2][0]),
        (take_the_power_0_for_1, FALSE[3][0]),
        (share_letters, FALSE[4][0]),
        (share_letters, FALSE[4][0].replace("= 1,", "= F(n),")),
    ],
)
def test_a_slip_is_undecided_and_never_proven(monkeypatch, cli, slip, claim):
    slip(monkeypatch)
    done = cli("check", claim)
    assert done.status == 3
    assert "undecided" in done.out
    assert "fault" in done.out


@pytest.mark.parametrize(
    "arguments",
    [["sum(k=n..inf) 2^(-k)*sum(n=1..k) F(n)"], ["sum(n=1..n) (-1)^(n+301)", "--at", "n=301"]],
)
def test_a_captured_letter_shows_in_solve(monkeypatch, cli, arguments):
    share_letters(monkeypatch)
    done = cli("solve", *arguments)
    assert (done.status, done.out) == (3, "")
    assert "fault" in done.err


@pytest.mark.parametrize(
    ("claim", "point"),
    [
        ("sqrt(8) = 2*sqrt(2)", {}),
        ("sum(k=1..n) F(k+m) = F(n+m+2) - F(m+2), m ∈ ℤ, n >= 1", {"m": 0, "n": -1}),
    ],
)
def test_a_wrong_counterexample_shows(monkeypatch, claim, point):
    from flint import fmpq

    found = decision.Counterexample({name: fmpq(value) for name, value in point.items()}, ())
    monkeypatch.setattr(claims, "decide", lambda *arguments: decision.Decision("false", counterexample=found))
    verdict = ledin.check(claim)
    assert verdict.verdict == "undecided"
    assert "fault" in verdict.message


def test_a_wrong_form_and_a_wrong_value_show(monkeypatch, cli):
    original = solution.solved

    def one_more(*arguments):
        closed = original(*arguments)
        return replace(closed, result=closed.result + closed.result[-1:])

    for module in (solution, values):
        monkeypatch.setattr(module, "solved", one_more)
    for options in ([], ["--at", "n=9"], ["--at", "n=9", "--mod", "1000"]):
        assert "fault" in cli("solve", "sum(k=1..n) F(k)", *options).err


def test_a_sum_over_roots_with_a_whole_value_equals_that_number():
    """The roots of r² − r − 1 add up to 1, so the parts with √5 cancel."""
    total = "rootsum(r^2 - r - 1, r + sqrt(5)*(2*r - 1))"
    assert ledin.check(f"{total} = 1").verdict == "proven"
    assert ledin.check(f"{total} != 1").verdict == "false"


@pytest.mark.parametrize("power", [0, 1, 2])
def test_a_sum_of_binomial_sums_counts_their_irregular_first_values(power):
    result = ledin.solve(f"sum(n=0..m) sum(k=0..n) binomial(n,k)*(-1)^k*k^{power}").result
    direct = sum(comb(n, k) * (-1) ** k * k**power for n in range(8) for k in range(n + 1))
    assert result == str(direct)
