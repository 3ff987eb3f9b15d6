import re
from fractions import Fraction
from itertools import count

import pytest
import sympy

import ledin
from support import plain
from support.commands import gp

F, L = plain.NAMES["F"], plain.NAMES["L"]


@pytest.mark.parametrize(
    "claim",
    [
        "5 | F(5n)",
        "7 divides 3^(2n+1) + 2^(n+2)",
        "L(n) ≡ 2*3^n (mod 5)",
        "F(n) is even iff 3 | n",
        "F(n) | F(3n)",
        "F(n) | F(m*n)",
        "if m | n then F(m) | F(n)",
        "gcd(F(n), F(n+1)) = 1",
        "gcd(F(n), L(n)) <= 2",
        "F(n) < 2^n",
        "phi^(n-2) <= F(n) <= phi^(n-1), n >= 1",
        "F(n) = round(phi^n/sqrt(5))",
        "F(n)^2 != F(n-1)*F(n+1)",
        "Tri(n) < 2^n and (2 | n or 2 | n + 1)",
        "3 | F(4n), n in Z",
        "10 | F(15*10^17)",
        "lim(n->inf) F(n+1)/F(n) = phi",
        "lim(n->inf) Tri(n+1)/Tri(n) = root(r^3 - r^2 - r - 1)",
        "lim(n->inf) F(n)/n = inf",
        "sum(k=1..inf) 1/(F(k)*F(k+2)) = 1",
        "sum(k=1..n) 1/(F(k)*F(k+2)) < 1",
        "sum(k=1..n) 1/(k*(k+1)) = n/(n+1)",
        "3.35 < sum(k=1..inf) 1/F(k) < 3.36",
    ],
)
def test_proven_with_steps(claim):
    verdict = ledin.check(claim, steps=True)
    assert verdict.verdict == "proven"
    assert verdict.steps


@pytest.mark.parametrize(
    ("claim", "holds", "first"),
    [
        ("F(n) < (1616/1000)^n", lambda n: F(n) < Fraction(1616, 1000) ** n, 0),
        ("L(n) < n^30 + 3", lambda n: L(n) < n**30 + 3, 0),
        ("F(n) mod 625 != 0, n >= 1", lambda n: F(n) % 625, 1),
        ("2^30*F(n)/2^n is an integer", lambda n: (2**30 * F(n) / 2**n).denominator == 1, 0),
        ("4 | F(n) iff 12 | n", lambda n: (F(n) % 4 == 0) == (n % 12 == 0), 0),
        ("L(n) | L(2n)", lambda n: L(2 * n) % L(n) == 0, 0),
    ],
)
def test_the_least_counterexample_however_late(claim, holds, first):
    assert ledin.check(claim).counterexample == {"n": next(n for n in count(first) if not holds(n))}


def test_very_long_values_are_told_in_decimals_and_kept_exact():
    verdict, sides = ledin.check("F(n) < (1616/1000)^n"), [F(640), Fraction(1616, 1000) ** 640]
    assert list(map(Fraction, verdict.values)) == sides
    told = re.findall(r"about (\S+)", verdict.message)
    assert all(abs(Fraction(text) / side - 1) < 1e-11 for text, side in zip(told, sides, strict=True))
    assert str(F(1000) + 1) in ledin.check("F(1000) = F(1000) + 1").message


@pytest.mark.parametrize(
    ("relation", "holds", "words"),
    [
        ("7 | F(n)", lambda n: F(n) % 7 == 0, "just when 8 divides n"),
        ("F(n) > n^2", lambda n: F(n) > n * n, "from n = 13 on"),
        ("F(n) = n^2", lambda n: F(n) == n * n, "just for n = 0, 1 and 12"),
        ("(-2)^n > F(n) + 5 or 11 | L(n)", lambda n: (-2) ** n > F(n) + 5 or L(n) % 11 == 0, "from n = 3 on"),
    ],
)
def test_where_a_relation_holds(relation, holds, words):
    solution = ledin.solve(relation)
    found = solution.holds
    for n in range(200):
        assert (
            n in found["values"] if n < found["from"] else n % found["modulus"] in found["residues"]
        ) == holds(n)
    assert solution.result.startswith(words)
    assert any(hint.startswith("true " + words) for hint in ledin.check(relation).hints) or "=" in relation


@pytest.mark.parametrize(
    ("claim", "why"),
    [
        ("Let c(n) = 6c(n-1) - 25c(n-2), c(0) = 1, c(1) = 3. Then c(n) != 0", "no single root leads"),
        ("F(n) mod 1000003 != 777", "past the limit"),
        ("F(n)^2 | F(n*F(n)), n >= 1", "outside the class"),
        ("x^2 >= 0", "outside the class"),
        ("F(n)/2 mod 1 = 0", "needs whole numbers"),  # F(1)/2 leaves 1/2
        ("(F(n) + 1)/2 mod 1 = 0", "needs whole numbers"),  # only the first n of each period gives a fraction
        ("n*2^(n-3) mod 1 = 0", "needs whole numbers"),  # only n = 1 does
    ],
)
def test_undecided_says_why(claim, why):
    verdict = ledin.check(claim)
    assert verdict.verdict == "undecided"
    assert why in verdict.message


@pytest.mark.parametrize(
    ("e", "modulus"), [("F(n)", 7), ("J(n)", 24), ("Le(n) + 2^n", 20), ("F(2*n + 2)/F(n + 1)", 9)]
)
def test_periods_agree_with_the_terms(e, modulus):
    period = ledin.solve(f"({e}) mod {modulus}").period
    start, length, terms = (
        period["start"],
        period["length"],
        [plain.value(e, n=n) % modulus for n in range(200)],
    )
    repeats = [(s, p) for p in range(1, 80) for s in range(9) if terms[s:-p] == terms[s + p :]]
    assert (start, length) == repeats[0]
    assert period["residues"] == terms[start : start + length]


def test_long_periods_and_last_digits():
    assert ledin.solve("the period of F(n) modulo 10^9").result == str(15 * 10**8)  # Jarden, 1963
    modulus = 10**18 - 11
    length = int(ledin.solve(f"F(n) mod {modulus}").result)
    script = (
        f"M = Mod([1,1;1,0], {modulus}); print([M^{length} == 1, vecsum([M^({length}/p) == 1 | p <- "
        f"factor({length})[,1]])]);"
    )
    script += "print(lift(Mod([1,1;1,0], 1000)^(10^18))[1,2])"
    assert gp(script) == ["[1, 0]", ledin.solve("the last three digits of F(10^18)").result]


@pytest.mark.parametrize(
    "text",
    ["L(n)/F(n)", "Pell(n + 2)/Q(n)", "Tri(n + 2)/Tri(n)", "n*F(n)/(n*L(n) + 1)", "F(n)/2^n"],
)
def test_limits_agree_with_late_terms(text):
    solution = ledin.solve(f"lim(n->inf) {text}")
    assert abs(Fraction(getattr(solution, "decimal", solution.result)) - plain.value(text, n=400)) < 10**-25


def test_no_limit_says_why():
    assert "but to -phi" in str(ledin.solve("lim(n->inf) (-1)^n*F(n+1)/F(n)"))
    assert ledin.solve("sum(k=1..inf) F(k+1)/F(k)").result == "diverges"


@pytest.mark.parametrize(
    "term",
    [
        "(-1)^k/(F(k)*F(k + 1))",
        "1/(F(k)*F(k + 4))",
        "1/(F(2*k + 1) + 1)",
        "2^k/(J(k)*J(k + 2))",
        "F(k + 1)/(F(k)*F(k + 2))",
    ],
)
def test_sums_of_fractions(term):
    finite, endless = (ledin.solve(f"sum(k=1..{high}) {term}") for high in ("n", "inf"))
    assert all(
        plain.value(finite.result, n=n) == plain.value(f"sum(k=1..n) {term}", n=n) for n in range(1, 12)
    )
    assert (
        abs(Fraction(getattr(endless, "decimal", endless.result)) - plain.value(f"sum(k=1..200) {term}"))
        < 10**-25
    )


def test_a_series_without_a_closed_form_gets_digits(cli):
    done = cli("solve", "sum(k=1..inf) 1/F(k)")
    assert done.status == 3
    assert "no closed form was found" in done.out
    assert str(sympy.Rational(plain.value("sum(k=1..200) 1/F(k)")).evalf(30)) in done.out


def test_a_quotient():
    assert ledin.solve("F(2n)/F(n)").result == "L(n)"


def test_a_division_by_zero_that_comes_back_is_told(cli):
    assert "n >= 1, where each side has a value" in cli("check", "1/(1 - (-1)^n) > 0").out  # at each even n


def test_no_set_leaves_out_the_remainders_of_fractions():
    with pytest.raises(ledin.InputError, match="needs whole numbers"):
        ledin.solve("F(n)/2 mod 1 != 0")
