import json
import re
from fractions import Fraction

import pytest

import ledin
from support import plain
from support.random_sums import random_sum


def holds(solution, **point):
    """Whether the point meets the conditions."""
    relations = (re.split(" (>=|<=|!=) ", condition) for condition in solution.conditions)
    return all(
        eval(f"a {sign} b", {"a": plain.value(a, **point), "b": plain.value(b, **point)})
        for a, sign, b in relations
    )


def assert_agrees(text, solution, **others):
    named, compared = (
        plain.sequences([w for w in solution.sequences if w["symbol"] not in others], **others),
        0,
    )
    assert not re.search("sum|binomial", solution.result)
    for n in range(9):
        if holds(solution, n=n, **others):
            compared += 1
            assert plain.value(solution.result, n=n, **named, **others) == plain.value(text, n=n, **others)
    assert compared >= 5


@pytest.mark.parametrize("seed", range(150))
def test_random_sums_agree_with_direct_summation(seed):
    text = random_sum(seed)
    assert_agrees(text, ledin.solve(text), r=seed % 7 - 3, x=Fraction(3, 7))


# The forms are those of Koshy, Fibonacci and Lucas Numbers with Applications, and of Vajda's list.
@pytest.mark.parametrize(
    ("text", "book"),
    [
        ("sum(k=1..n) L(k)", "L(n+2)-3"),
        ("sum(k=1..n) F(2*k - 1)", "F(2*n)"),
        ("sum(k=1..n) L(k)^2", "L(n)*L(n+1)-2"),
        ("sum(k=1..n) k*L(k)", "n*L(n+2)-L(n+3)+4"),
        ("sum(k=1..2*n) F(k)*F(k + 1)", "F(2*n+1)^2-1"),
        ("sum(k=1..n) F(4*k - 2)", "F(2*n)^2"),
        ("sum(k=1..n) F(3*k)", "(F(3*n+2)-1)/2"),
        ("sum(k=0..n) L(k)*L(n - k)", "(n+2)*L(n)+F(n)"),
        ("sum(k=0..n) binomial(n, k)*2^k*F(k)", "F(3*n)"),
        ("sum(k=0..n) binomial(n, k)*L(k + r)", "L(2*n+r)"),
        ("sum(k=1..n) F(k)/2^k", "2-F(n+3)/2^n"),
        ("sum(k=1..n) F(k + r)", "F(n+r+2)-F(r+2)"),
        ("sum(k=1..n) k^3", "n^2*(n+1)^2/4"),
        ("F(n + 1)^2 - F(n - 1)^2", "F(2*n)"),
        ("L(n)^2 - 5*F(n)^2", "4*(-1)^n"),
    ],
)
def test_classical_sums_are_as_short_as_in_books(text, book):
    solution = ledin.solve(text)
    assert_agrees(book, solution, r=2)
    assert len(solution.result.replace(" ", "")) <= 1.2 * len(book)


@pytest.mark.parametrize(
    "text",
    [
        "sum(k=0..n) binomial(2, k)*k^2",
        "sum(k=0..n) binomial(k + 2, k)*F(n - k)",
        "sum(k=0..n) floor(k/2)*F(k)",
    ],
)
def test_polynomials_in_disguise(text):
    assert_agrees(text, solution := ledin.solve(text))
    assert "floor" not in solution.result


def test_limits_that_are_letters():
    solution = ledin.solve("sum(k=a..b) F(k)")
    assert (solution.result, solution.conditions) == ("F(b + 2) - F(a + 1)", ["b >= a - 1"])


def test_nested_sums_by_inequalities():
    assert_agrees("sum(j=1..n) sum(i=1..j - 1) F(i)*F(j)", ledin.solve("Sum_{1<=i<j<=n} F(i)*F(j)"))


def test_a_new_sequence_only_where_a_binomial_sum_needs_it():
    text = "sum(k=0..n) binomial(n + k, 2*k)*F(k)"
    solution = ledin.solve(text)
    assert [w["symbol"] for w in solution.definitions] == ["a"]
    assert_agrees(text, solution)
    assert not ledin.solve("sum(k=1..n) k*F(k)*Pell(2k)").definitions


def test_the_papers_sequence_keeps_its_parameters():
    solution, w = ledin.solve("sum(k=1..n) k*w(k+r)"), plain.recurrence([5, -3], [2, 7])
    assert solution.conditions == ["n >= 0", "1 - p + q != 0"]
    assert_agrees("sum(k=1..n) k*w(k + r)", solution, w=w, a=2, b=7, p=5, q=3, r=-2)


@pytest.mark.parametrize(
    ("definition", "w"),
    [
        ("a(n)=3a(n-1)-a(n-2)+1, a(0)=0, a(1)=2", plain.recurrence([3, -1], [0, 2], 1)),
        ("a_{n+2} = a_{n+1} + 2a_n, a_1 = 1, a_2 = 1", plain.NAMES["J"]),
        ("a = pell", plain.NAMES["Pell"]),
    ],
)
def test_ones_own_sequence(definition, w):
    assert_agrees("sum(k=1..n) k*a(k)", ledin.solve("sum(k=1..n) k*a(k)", let=[definition]), a=w)


def test_an_a_number_does_not_follow_a_redefined_symbol():
    solution = ledin.solve("F(5) - A000045(5)", let=["F(0)=1, F(1)=1"])
    assert solution.result == "3"


def test_infinite_sums():
    partial = plain.value("sum(k=0..300) k^2*F(k)/2^k")
    assert 0 < Fraction(ledin.solve("Sum_{k>=0} k^2*F(k)/2^k").result) - partial < Fraction(1, 10**15)
    assert ledin.solve("sum(k=1..inf) F(k)*(2/3)^k").result == "diverges"
    series = ledin.solve("sum(k=0..inf) F(k)*x^k")
    assert (series.result, series.conditions[-1]) == ("x/(1 - x - x^2)", "|x| is small enough")


@pytest.mark.parametrize(
    ("text", "part", "values"),
    [
        ("sum(k=1..n) 1/F(k)", "1/F(k)", "0, 1, 2, 5/2, 17/6"),
        ("sum(k=1..n) F(k^2)", "F(k^2)", "0, 1, 4, 38"),
        ("sum(k=0..n) binomial(n,k)*binomial(n+k,k)", "binomial(n, k)*binomial(n + k, k)", "1, 3, 13, 63"),
        ("sum(k=0..n) binomial(n+k,k)*F(k)", "binomial(n + k, k)", "0, 2, 9, 54"),
        ("sum(k=1..n) sqrt(k)", "sqrt(k)", "0, 1, 1 + sqrt(2)"),
    ],
)
def test_outside_the_class(cli, text, part, values):
    done = cli("solve", text)
    assert (done.status, done.out) == (3, "")
    assert f"{part} is outside the class" in done.err
    assert values in done.err


@pytest.mark.parametrize(
    "text",
    [
        "sum(k=1..n) F(k)^100000",
        "sum(k=1..n) k^100000*F(k)",
        "sum(k=1..n) (F(k) + Pell(k) + Tri(k) + J(k))^40",
        "sum(k=1..n) F(k)*9^9^9^9",
        "sum(k=1..floor(n/1000)) F(k)",
        "sum(k=1..n) k^40*w(k)",
        "sum(k=1..n) (x+y+z)^k*k^30*F(k)",
        "(" * 500 + "n" + ")" * 500,
        "n+" * 6000 + "n",
        "F(a+c+d+g+h+i+j+m+n)",
    ],
    ids=lambda text: text[:40],
)
def test_limits_are_named(cli, text):
    done = cli("solve", text)
    assert done.status == 2
    assert "limit" in done.err


def test_json_and_text(cli):
    assert cli("solve", r"\sum_{k=1}^n kF_k").out.splitlines() == [
        "sum(k=1..n) k*F(k) = n*F(n + 2) - F(n + 3) + 2",
        "proven for all n >= 0",
        "F: Fibonacci numbers, F(0) = 0, F(1) = 1",
    ]
    keys = json.loads(cli("solve", "-sum(k=1..n) F(k)", "--format", "json").out)
    assert (keys["read"], keys["result"], keys["definitions"]) == ("-sum(k=1..n) F(k)", "1 - F(n + 2)", [])


def test_form_points_to_solve(cli):
    done = cli("form", "sum(k=1..n) F(k)")
    assert done.status == 2
    assert "ledin solve" in done.err
