"""Far ranges, products of letters, hints and values, where a short look at a few terms would see nothing."""

import pytest

import ledin


def verdict(text):
    try:
        return ledin.check(text).verdict
    except ledin.InputError:
        return "refused"


@pytest.mark.parametrize(
    "text",
    [
        "Let a(n) = a(n-1) + 3, a(0) = 1. a(m*n) = 1 for m >= 40, n >= 40",
        "Let a(n) = a(n-1) + 2, a(0) = 0. a(m*n) = m*a(0) for all m > 50 and n > 50",
        "Let a(n) = a(n-1) + 1, a(0) = 1. a(m*n) = a(m*n)^2 for all m >= 100 and n >= 100",
        "2^x >= 1 for all real x",
        "4^x != 2 for all real x",
        "F(n) >= 0 for |n| <= 5",
        "2^n >= 1 for n^2 <= 9",
        "Let a(n) = a(n-1) + binomial(n,n), a(0) = 0. a(n) = n for all integers n",
        "Let a(n) = a(n-1) + sum(k=1..n) k, a(0) = 0. a(n) = n(n+1)(n+2)/6 for all integers n",
        "floor(" * 30 + "n" + "/2)" * 30 + " > n",
    ],
)
def test_a_false_claim_is_not_proven(text):
    assert verdict(text) != "proven"


def test_true_claims_of_those_kinds_are_proven():
    assert verdict("Let a(n) = a(n-1) + 3, a(0) = 1. a(m*n) = 3*m*n + 1 for m >= 40, n >= 40") == "proven"
    assert verdict("V_{2n} = V_n^2 - 2q^n") == "proven"


@pytest.mark.parametrize(
    "text",
    [
        "a(n) = a(n-1) + F(n), a(0) = 0. Prove a(n) = F(n+1) - 1",
        "a(n) = a(n-1) + F(n)^2, a(0) = 0. Prove a(n) = F(n)*F(n-1)",
        "a(n) = 2a(n-1) + n, a(0) = 0. Prove a(n) = 2^(n+2) - n - 3",
        "a(n) = a(n-1) + n, a(0) = 0. Prove a(n) = (n+1)(n+2)/2",
        "floor(2x) = 2floor(x)",
        "floor(x+y) = floor(x) + floor(y)",
    ],
)
def test_a_false_claim_gets_no_false_hint(text):
    answer = ledin.check(text)
    assert answer.verdict == "false"
    assert "true if a starts" not in str(answer)
    assert "differ by 0" not in str(answer)


@pytest.mark.parametrize(
    ("text", "beyond"), [("F(n) <= n^2 for 1 <= n <= 12", "233"), ("n^2 >= 2^n for 2 <= n <= 4", "32")]
)
def test_a_written_proof_stays_within_the_range(text, beyond):
    answer = ledin.check(text, steps=True)
    assert answer.verdict == "proven"
    assert beyond not in str(answer)


@pytest.mark.parametrize(
    ("text", "n"), [("sum(k=1..n) (k-500)/(n-999)", 999), ("sum(k=1..n) (2k-n-1)/(n-400)", 400)]
)
def test_no_value_where_the_formula_divides_by_zero(cli, text, n):
    assert "zero" in cli("solve", text, "--at", f"n={n}").err


@pytest.mark.parametrize("text", ["-lim(n->inf) F(n)", "2 - sum(k=1..inf) k^2/(k+1)"])
def test_the_direction_is_that_of_the_whole(text):
    assert "tends to -inf" in str(ledin.solve(text))


@pytest.mark.parametrize(
    ("text", "cause"), [("F(10^9)", "--mod"), ("root(r^2+1)", "no real root"), ("Theorem 4", "asks nothing")]
)
def test_an_empty_answer_is_refused(text, cause):
    with pytest.raises(ledin.InputError, match=cause):
        ledin.solve(text)
