"""Claims for a finite range of m, and sums with a letter for m."""

import re
from fractions import Fraction

import pytest

import ledin


def test_a_finite_range_is_decided_m_by_m():
    verdict = ledin.check("C(m) = -P_2(m,0) for 0 <= m <= 10")
    assert (verdict.verdict, verdict.conditions) == ("proven", ["m >= 0", "m <= 10"])
    assert ledin.check(verdict.read).verdict == "proven"
    assert ledin.check("P1(m,n) = P2(m,n+1) for 0 <= m <= 100")
    assert ledin.check("2 | C(m) for 1 <= m <= 30")


def test_a_counterexample_names_its_m():
    assert ledin.check("abs(C(m)) < 1000 for 0 <= m <= 10").counterexample == {"m": 5}  # A000557 has 4322
    assert ledin.check("P1(m,n) = P2(m,n) for 0 <= m <= 3").counterexample["m"] == 1


@pytest.mark.parametrize(
    "text", ["P1(m,0) = P2(m,1)", "P1(m,0) = P2(m,1) for 0 <= m <= 101", "C(m) > 0 for m >= 1"]
)
def test_no_verdict_without_a_finite_range(text):
    with pytest.raises(ledin.InputError, match="from 0 to 100"):
        ledin.check(text)


def test_a_sequence_of_the_text_stays_its_own():
    assert ledin.check("C(m) = 2*C(m-1), C(0) = 1. Prove that C(m) = 2^m for 0 <= m <= 10")


def test_the_shifted_constant():
    assert ledin.check("C(3;r) = 31*F(r) + 50*F(r+1)")  # the row m = 3 of Ledin's table


@pytest.mark.parametrize(
    "summand",
    [
        "k^m*F(k+r)",
        "k^m*L(k+r)",
        "k^m*w(h*k+r)",
        "(-1)^k*k^m*Pell(k)",
        "k^m*F(h*k)",
        "3^k*k^m*L(2*k-1)",
        "k^m*J(3*k+1)",
    ],
)
def test_the_recursion_for_a_letter_m_gives_the_direct_sum(cli, summand):
    solution = ledin.solve(f"sum(k=1..n) {summand}")
    assert not any("/(-2)" in rule or "(-(" in rule for rule in solution.recursion)
    point = {"n": 4, "r": -2, "h": 3, "a": 2, "b": 5, "p": 3, "q": -2}

    def value(text):
        used = set(re.findall(r"\b[nrhq]\b", text)) | set("abpq" * ("w(" in text) + "pq" * ("v(" in text))
        at = ",".join(f"{name}={point[name]}" for name in sorted(used))
        return Fraction(
            cli("solve", *["--at", at] * bool(at), "--", text).out.strip().splitlines()[0].split(" = ")[-1]
        )

    known = {}

    def at_m(text, m):
        """With the sum over j written out, and the known values put in."""

        def named(text, j):
            return re.sub(r"\b(P1|P2|C|K)\([mj][^)]*\)", lambda call: f"({known[call[1], j]})", text)

        def written_out(total):
            terms = (re.sub(r"\bj\b", str(j), named(total[1], j)) for j in range(m))
            return "(" + (" + ".join(terms) or "0") + ")"

        text = re.sub(r"sum\(j=0..m - 1\) (.*?\*(?:P1|P2|C|K)\(j[^)]*\))", written_out, text)
        return re.sub(r"\bm\b", str(m), named(text, m))

    for m in range(3):
        for rule in solution.recursion:
            known[rule.split("(")[0], m] = value(at_m(rule.split(" = ", 1)[1], m))
        terms = (re.sub(r"\bk\b", f"({k})", summand.replace("m", str(m))) for k in range(1, 5))
        assert value(at_m(solution.result, m)) == value(" + ".join(terms))
