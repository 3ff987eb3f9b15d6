import json
import re

import pytest

import ledin
from support import plain


@pytest.mark.parametrize(
    ("claim", "conditions"),
    [
        ("F(n-1)F(n+1) - F(n)^2 = (-1)^n", []),
        ("F(n)^2 - F(n-r)F(n+r) = (-1)^(n-r) F(r)^2", []),
        ("F(m)F(n+1) - F(m+1)F(n) = (-1)^n F(m-n)", []),
        ("F(n+i)F(n+j+m) - F(n)F(n+i+j+m) = (-1)^n F(i)F(j+m)", []),
        ("w(n+1)w(n-1) - w(n)^2 = q^(n-1)*(a*b*p - b^2 - q*a^2)", ["q != 0"]),
        ("F(2n)/F(n) = L(n)", ["F(n) != 0"]),
        ("F(n+1)^2 - F(n-1)^2 = F(2n) = F(n)L(n)", []),
        ("sum(k=0..n) binomial(n,k)*L(k) = L(2n)", ["n >= 0"]),
        ("F(n) = 1 + sum(k=1..n-2) F(k)", ["n >= 1"]),
        ("F(n) = 1 + sum(k=1..n-2) F(k), n > 3", ["n >= 4"]),
        ("sum(k=1..n) F(k) = F(n+2) - 1 for n >= -1", ["n >= -1"]),
        ("sum(k=r..n) F(k) = F(n+2) - F(r+1), 1 <= r <= n", ["r >= 1", "n >= r"]),
        ("F(n) = n, 0 <= n <= 1", ["n >= 0", "n <= 1"]),
        ("sum(k=1..n) 1/(k*(k+1)) = n/(n+1), 0 <= n <= 50", ["n >= 0", "n <= 50"]),
    ],
)
def test_proven(claim, conditions):
    verdict = ledin.check(claim)
    assert (verdict.verdict, verdict.conditions, verdict.counterexample) == ("proven", conditions, None)
    assert verdict


def test_exceptions_are_named():
    assert "it fails for n = 0 and n = 1" in str(ledin.check("L(n) = 3 + sum(k=1..n-2) L(k)"))


@pytest.mark.parametrize(
    ("claim", "point"),
    [
        ("F(n)^2 = F(2n)", {"n": 2}),
        ("sum(k=1..n) F(k) = F(n+2) - 1 + binomial(n, 40)", {"n": 40}),
        ("F(m+n) = F(m)F(n+1) + F(m-1)F(n) + binomial(m,9)*binomial(n,12)", {"m": 9, "n": 12}),
        ("L(n) = 3 + sum(k=1..n-2) L(k), n >= 1", {"n": 1}),
        ("F(n) = n, n >= 5", {"n": 6}),
        ("F(n) = n, n <= 0", {"n": -1}),
        ("sum(k=1..n) F(k) = F(n+2) - 1 for all n in ℤ", {"n": -2}),
        ("sum(k=r..n) F(k) = F(n+2) - F(r+1), n >= 1, r >= 1", {"n": 1, "r": 3}),
        ("sum(k=1..n) 1/F(k) = n", {"n": 3}),
        ("sum(k=0..n) x^k = x^n + n", {"n": 2, "x": 2}),
        ("1/2^(floor(n/3)) = 1", {"n": 3}),
        ("F(10) = 56", {}),
        ("sum(k=r..n) F(k)*0 = F(n+2) - F(r+1), 1 <= r <= n", {"n": 1, "r": 1}),
    ],
)
def test_false_with_the_smallest_counterexample(cli, claim, point):
    done = cli("check", claim, "--format", "json")
    keys = json.loads(done.out)
    assert (done.status, keys["verdict"], keys["counterexample"]) == (1, "false", point)
    values = [plain.value(side, **point) for side in keys["read"].split(" = ")]
    assert values[0] != values[1]
    assert keys["values"] == list(map(str, values))


def test_square_roots_can_show_a_claim_false():
    assert ledin.check("F(n) = phi^n/sqrt(5)").values == ["0", "sqrt(5)/5"]


def test_a_chain_names_its_false_link():
    lines = str(ledin.check("F(2n) = F(n)L(n) = F(n)^2")).splitlines()
    assert lines[2].startswith("F(2*n) = F(n)*L(n): proven")
    assert lines[3].startswith("F(n)*L(n) = F(n)^2: false: at n = 2")


@pytest.mark.parametrize(
    "claim",
    [
        "gcd(F(2m), F(n)) <= F(gcd(2m, n))",
        "sum(k=0..n) binomial(n,k)^2 = binomial(2n,n)",
        "x^2 <= x, 0 <= x <= 1",
    ],
)
def test_samples_prove_nothing(cli, claim):
    done = cli("check", claim)
    assert done.status == 3
    assert re.search("undecided.*\na search found no counterexample at [0-9,]+ points", done.out)


@pytest.mark.parametrize(
    ("claim", "expected"),
    [
        ("F(n+2)F(n) - F(n+1)^2 = (-1)^n", ["true if F starts 1, 1", "true with the sign changed"]),
        (
            "sum(k=1..n) L(k) = L(n+2) - 1",
            ["the sides differ by 2", "true if the sum starts at 0", "L(n + 2) - 3"],
        ),
        ("L(n+m) - (-1)^m L(n-m) = 3F(n)F(m)", ["true with 5 for 3"]),
        ("sum(k=0..n) F(n) = F(n+2) - 1", ["the summand does not mention k; true with F(k)"]),
        ("sum(k=0..n) F(k)F(n-k) = (nL(n) - F(n))/3", ["true with 5 for 3"]),
        ("F(2n+1) = F(n)^2 - F(n+1)^2", ["true with the sign of F(n + 1)^2 changed"]),
        ("F(2n) = F(n)L(n+1)", ["true with L(n) for L(n + 1)"]),
        ("F(n-1) + F(n+1) = F(n)", ["true with L(n) for F(n)"]),
        ("L(n) = 3 + sum(k=1..n-2) L(k), n >= 1", ["true for all n >= 2"]),
    ],
)
def test_hints_are_true(claim, expected):
    hints = ledin.check(claim).hints
    assert all(any(words in hint for hint in hints) for words in expected), hints
    for hint in hints:
        if equation := re.fullmatch("(?:in fact|.*:) (.*?) = (.*?)(?: for all .*)?", hint):
            for n in range(3, 8):
                assert plain.value(equation[1], n=n, m=n * n % 5) == plain.value(
                    equation[2], n=n, m=n * n % 5
                )


@pytest.mark.parametrize(
    "claim", ["F(50) = L(50)", "sum(k=1..n) L(k) = L(n+2) - 1", "F(n+2) = F(n+1) + F(n) + 1"]
)
def test_no_hint_is_empty_or_says_a_formula_twice(claim):
    formulas = [hint.rpartition(": ")[2].removeprefix("in fact ") for hint in ledin.check(claim).hints]
    assert all(formulas)
    assert len(set(formulas)) == len(formulas) > 0


@pytest.mark.parametrize(
    ("claim", "message"),
    [
        ("F(n)", "needs an = sign"),
        ("F(n) = F(n), m >= 1", "no free letter"),
        ("F(n) = n, 5 <= n <= 1", "empty"),
        ("F(n)/(F(n) - F(n)) = 1", "always 0"),
    ],
)
def test_bad_claims(cli, claim, message):
    done = cli("check", claim)
    assert done.status == 2
    assert message in done.err
