"""What the prover says where a value is undefined, cannot be worked out, or belongs to a real parameter."""

from fractions import Fraction

import pytest

import ledin
from ledin.errors import Fault, InputError
from ledin.questions.proving.equations import root_count
from support import plain

PROGRESSION = "a(n) = a(n-1) + {}, a(0) = {}"


@pytest.mark.parametrize(
    ("claim", "let", "point"),
    [
        ("a(n) < 100", PROGRESSION.format(1, 0), {"n": 100}),
        ("a(n) != 1000", PROGRESSION.format(3, 1), {"n": 333}),
        ("binomial(a(n), 10) = 0, n >= 0", PROGRESSION.format(1, 0), {"n": 10}),
        ("x^2 >= x, x >= 0", (), {"x": "1/2"}),
        ("4*x*(1-x) <= 0, x >= 0", (), {"x": "1/2"}),
        ("x^2 = x, 0 <= x <= 1", (), {"x": "1/2"}),
        ("floor(x) = x", (), {"x": "1/2"}),
        ("x*F(n) >= F(n), x > 0", (), {"n": 1, "x": "1/2"}),
        ("n >= 5 or sum(k=n..inf) 1/2^k < 0", (), {"n": 0}),
        ("sum(k=0..inf) x^k = 1/(1-x), x >= 2", (), {"x": 2}),
        ("sum(k=0..inf) x^k = 1/(1-x), -1 <= x < 1/2", (), {"x": -1}),
        ("sum(k=1..inf) k = -1/12", (), {}),
        ("sum(k=1..inf) 1/2^k = inf", (), {}),
    ],
)
def test_false(claim, let, point):
    verdict = ledin.check(claim, let=let)
    assert (verdict.verdict, verdict.counterexample) == ("false", point)


@pytest.mark.parametrize(
    ("claim", "conditions"),
    [
        ("sum(k=0..inf) x^k = 1/(1-x), 0 < x < 1", ["x > 0", "x < 1"]),
        ("sum(k=0..inf) F(k)*x^k = x/(1-x-x^2), 0 <= x <= 1/2", ["x >= 0", "2*x <= 1"]),
        ("sum(k=0..inf) binomial(n,k) = 2^n", ["n >= 0"]),
        ("sum(k=0..n) binomial(n,k)*F(k)*sum(j=n..m) 1 = F(2n)*(m-n+1)", ["n >= 0", "m >= n - 1"]),
        ("sum(k=1..inf) k = inf", []),
        ("lim(n->inf) F(n) = lim(n->inf) L(n) = inf", []),
        ("2 | F(n), 3m <= n <= 3m", ["n >= 0", "n >= 3*m", "3*m >= n"]),
        ("x^2 >= x, x in Z", []),
        ("1/(n+1) - 1/(n+2) = 1/((n+1)*(n+2)), n >= 0", ["n >= 0"]),
    ],
)
def test_proven(claim, conditions):
    verdict = ledin.check(claim)
    assert (verdict.verdict, verdict.conditions, verdict.exceptions) == ("proven", conditions, {})
    assert ledin.check(verdict.read).verdict == "proven"


@pytest.mark.parametrize(
    ("claim", "reason"),
    [
        ("1/(n+10) != 5, n <= -5", "no exact value at n = -10"),
        ("sum(k=0..inf) x^k = 1/(1-x), 0 < x <= 1", "not proven to converge"),
        ("sum(k=0..inf) (x^k + 1/x^k) = 1", "no values of the parameters"),
        ("sum(k=1..inf) k > 5", "diverges"),
        ("1/lim(n->inf) F(n) = 0", "no value"),
        ("sum(k=0..n) binomial(n,k)^2 <= 4^n", "product of binomials"),
        ("sum(k=1..n) 1/(n+k) < 1", "outside the class"),
    ],
)
def test_undecided(claim, reason):
    verdict = ledin.check(claim)
    assert verdict.verdict == "undecided"
    assert reason in verdict.message


@pytest.mark.parametrize(
    ("text", "let", "result", "conditions"),
    [
        ("lim(n->inf) a(n+1)/a(n)", PROGRESSION.format(1, 2), "1", []),
        ("a(n) > 100", PROGRESSION.format(2, 1), "from n = 50 on", ["n >= 0"]),
        ("a(n) mod 7", PROGRESSION.format(2, 1), "7", ["n >= 0"]),
        ("root(r^3-r-1)^n > 10, 0 <= n <= 20", (), "just for 9 <= n <= 20", ["n >= 0", "n <= 20"]),
        ("phi^(n/2) > 3, 1 <= n <= 20", (), "just for 5 <= n <= 20", ["n >= 1", "n <= 20"]),
        (
            "sum(k=n..inf) 1/(k*(k+1)) < 1/10, 1 <= n <= 20",
            (),
            "just for 11 <= n <= 20",
            ["n >= 1", "n <= 20"],
        ),
        ("F(n) > n^2, 0 <= n <= 20", (), "just for 13 <= n <= 20", ["n >= 0", "n <= 20"]),
        ("sum(k=1..300) 1/((k-500)*(k-501))", (), "3/1000", []),
        ("sum(k=1..n) 1/(k*(k+1))", (), "n/(n + 1)", ["n >= 0"]),
        ("root(r^3-r-1)*sum(k=5..n) 1/(k*(k+1))", (), "root(r^3 - r - 1)*(n - 4)/(5*n + 5)", ["n >= 4"]),
        ("lim(n->inf) n^50/2^n", (), "0", []),
        ("lim(n->inf) (n+10^12)/(2n+10^12)", (), "1/2", []),
    ],
)
def test_solved(text, let, result, conditions):
    solution = ledin.solve(text, let=let)
    assert (solution.result, solution.conditions) == (result, conditions)


@pytest.mark.parametrize("text", ["x^2 = x + 1", "sum(k=0..inf) (x^k + 1/x^k)", "sum(k=0..inf) x^k, x >= 2"])
def test_not_solved(text):
    with pytest.raises(ledin.OutsideError):
        ledin.solve(text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("lim(n->inf) T(n)/T(n+300)", "Tri(2000)/Tri(2300)"),
        ("1/(root(r^3-r^2-r-1) - T(301)/T(300))", "1/(Tri(2001)/Tri(2000) - Tri(301)/Tri(300))"),
        (
            "lim(n->inf) ((1+(-1)^n)*T(n+1) + (1-(-1)^n)*T(2n+1))/((1+(-1)^n)*T(n) + (1-(-1)^n)*T(2n))",
            "Tri(201)/Tri(200)",
        ),
        ("sum(k=1..inf) 1/F(k+400)", "sum(k=1..200) 1/F(k + 400)"),
    ],
)
def test_every_printed_digit_is_right(text, expected):
    assert abs(Fraction(ledin.solve(text).decimal) / plain.value(expected) - 1) < Fraction(1, 10**28)


def test_a_step_with_a_floor():
    text = "sum(k=1..n) floor(k/2)*2^(m*k)"
    result = ledin.solve(text).result
    assert all(plain.value(result, m=2, n=n) == plain.value(text, m=2, n=n) for n in range(6))


def test_a_recurrence_whose_coefficient_is_0_at_the_point(cli):
    assert cli("solve", "a(n)=r*a(n-1)+d, a(0)=1", "--at", "n=3,r=0,d=5").out == "5\n"


def test_spare_values_show_a_count_of_roots_that_is_too_low(monkeypatch):
    monkeypatch.setattr(root_count, "_roots_of", lambda w: {(): 1})
    assert not issubclass(Fault, InputError)
    assert "fault" in ledin.check("a(n) < 100", let=PROGRESSION.format(1, 0)).message
    with pytest.raises(ledin.InputError, match="fault"):
        ledin.solve("a(n) > 100", let=PROGRESSION.format(1, 0))
