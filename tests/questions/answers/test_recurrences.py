"""Formulas are evaluated by SymPy to 60 digits, and compared with terms that are worked out one by one."""

import re
from fractions import Fraction

import pytest
import sympy

import ledin
from support import plain
from support.programs import run_program


def value(text, **values):
    def rootsum(polynomial, body):
        (r,) = polynomial.free_symbols
        return sum(body.subs(r, root) for root in sympy.Poly(polynomial).nroots(n=60))

    root = sympy.sqrt(5)
    names = {"phi": (1 + root) / 2, "psi": (1 - root) / 2, "rootsum": rootsum, "arccos": sympy.acos}
    return sympy.sympify(text, names | {name: sympy.S(c) for name, c in values.items()}).evalf(60)


def terms(step, first, count=14):
    """`first` maps indices to terms, and `step(a, n)` gives the next."""
    a = {j: Fraction(term) for j, term in first.items()}
    for n in range(max(a) + 1, min(a) + count):
        a[n] = step(a, n)
    return a


RECURRENCES = [
    ("a(n) = 5a(n-1) - 6a(n-2), a(0)=1, a(1)=4", lambda a, n: 5 * a[n - 1] - 6 * a[n - 2], {0: 1, 1: 4}, 0),
    (
        "a(n+2) + 4a(n+1) + 4a(n) = 0, a(1)=1, a(2)=3",
        lambda a, n: -4 * a[n - 1] - 4 * a[n - 2],
        {1: 1, 2: 3},
        1,
    ),
    ("a(n) = 2a(n-1) - 5a(n-2), a(0)=1, a(1)=2", lambda a, n: 2 * a[n - 1] - 5 * a[n - 2], {0: 1, 1: 2}, 0),
    ("a(n) = a(n-1) - a(n-2) + 1, a(0)=0, a(1)=2", lambda a, n: a[n - 1] - a[n - 2] + 1, {0: 0, 1: 2}, 0),
    (
        "a(n) = a(n-1) + 2a(n-3) + n, a(0)=1, a(1)=0, a(2)=2",
        lambda a, n: a[n - 1] + 2 * a[n - 3] + n,
        {0: 1, 1: 0, 2: 2},
        0,
    ),
    ("a(n) = 3a(n-1) + n*3^n, a(-2)=1", lambda a, n: 3 * a[n - 1] + n * Fraction(3) ** n, {-2: 1}, -2),
    (
        "a(n) = a(n-1) + a(n-2) + F(n), a(0)=0, a(1)=1",
        lambda a, n: a[n - 1] + a[n - 2] + plain.NAMES["F"](n),
        {0: 0, 1: 1},
        0,
    ),
    (
        "2a(n) - a(n-1) = a(n-2) + (-1)^n, a(0)=1, a(1)=1",
        lambda a, n: (a[n - 1] + a[n - 2] + (-1) ** n) / 2,
        {0: 1, 1: 1},
        0,
    ),
    ("a(n) = 3a(n-1), a(0)=1, a(1)=9, a(2)=7", lambda a, n: 3 * a[n - 1], {0: 1, 1: 9, 2: 7}, 2),
    (
        "a(n) = 6a(n-2) - a(n-4), a(0)=1, a(1)=0, a(2)=0, a(3)=5",
        lambda a, n: 6 * a[n - 2] - a[n - 4],
        {0: 1, 1: 0, 2: 0, 3: 5},
        0,
    ),
]


@pytest.mark.parametrize(
    ("text", "step", "first", "start"), RECURRENCES, ids=[case[0] for case in RECURRENCES]
)
def test_explicit_formulas(text, step, first, start):
    solution, expected = ledin.solve(text, steps=True), terms(step, first)
    assert solution.conditions == [f"n >= {start}"]
    assert set(re.findall("[A-Za-z]+", solution.result)) <= {"n", "r", "sqrt", "phi", "psi", "rootsum"}
    for formula in filter(None, (solution.result, getattr(solution, "trigonometric", ""))):
        assert all(abs(value(formula, n=n) - expected[n]) < 1e-30 for n in expected if n >= start)
    x = sympy.Symbol("x")
    series = sympy.series(sympy.sympify(solution.generating_function), x, 0, min(first) + 7).removeO()
    assert [series.coeff(x, n) for n in list(expected)[:7]] == list(expected.values())[:7]
    assert solution.terms == list(map(str, expected.values()))[:10]
    assert solution.steps[0] == "The characteristic equation is"


@pytest.mark.parametrize("language", ["python", "sympy", "pari", "maxima"])
def test_programs_give_the_terms(language):
    for text, step, first, start in RECURRENCES:
        expected = {n: term for n, term in terms(step, first, 7).items() if n >= start}
        printed = run_program(language, ledin.solve(text).export(language), [f"T({n})" for n in expected])
        assert list(map(Fraction, printed)) == list(expected.values()), text


def test_what_a_book_would_print():
    assert ledin.solve(RECURRENCES[0][0]).result == "2*3^n - 2^n"
    assert ledin.solve("a(n) = a(n-1) + a(n-2) + 1, a(0)=0, a(1)=1").named == "F(n + 2) - 1"
    assert ledin.solve("F(n)", explicit=True).result == "(phi^n - psi^n)/sqrt(5)"
    assert ledin.solve("F(100)").result == str(plain.NAMES["F"](100))
    assert ledin.solve("a(n) = 4a(n-1) - 4a(n-2)").result == "A*2^n + B*n*2^n"


def test_parameters_and_the_other_case():
    solution = ledin.solve("a(n) = r*a(n-1) + d, a(0) = c")
    assert solution.conditions == ["n >= 0", "1 - r != 0"]
    assert [case["when"] for case in solution.cases] == ["r = 1"]
    for r, formula in ((3, solution.result), (1, solution.cases[0]["result"])):
        expected = terms(lambda a, n, r=r: r * a[n - 1] + 5, {0: 2})
        assert all(plain.value(formula, n=n, r=r, d=5, c=2) == term for n, term in expected.items())


def test_a_coupled_system():
    results = ledin.solve("x(n+1) = x(n) + 2y(n), y(n+1) = x(n) + y(n) + 1, x(0) = 1, y(0) = 0").results
    x, y = 1, 0
    for n in range(10):
        assert abs(value(results["x"], n=n) - x) + abs(value(results["y"], n=n) - y) < 1e-30
        x, y = x + 2 * y, x + y + 1


def test_a_term_that_contradicts_the_range_is_named():
    solution = ledin.solve("a(n) = 2a(n-1) for n >= 1, a(0) = 1, a(1) = 3")
    assert "the given a(1) contradicts" in solution.notes[0]
    assert solution.conditions == ["n >= 1"]


def test_a_huge_index(cli):
    done = cli("solve", "a(n) = 2a(n-1) + 1, a(1) = 1", "--at", "n=10^18", "--mod", "10^9+7")
    assert int(done.out) == pow(2, 10**18, 10**9 + 7) - 1


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("a(n) = n*a(n-1), a(0)=1", "a(5) = 120"),
        ("T(n) = 2T(n/2) + n, T(1)=1", "T(8) = 32"),
        ("a(n) = a(n-1)*a(n-2), a(0)=1, a(1)=2", "a(5) = 32"),
    ],
)
def test_outside_the_class(cli, text, values):
    done = cli("solve", text)
    assert done.status == 3
    assert "outside the class" in done.err
    assert values in done.err


@pytest.mark.parametrize(
    "text",
    [
        "sum(k=1..n) k*F(h*k + r)",
        "sum(k=0..n) w(h*k + r)",
        "sum(k=1..n) k*Pell(h*k + r)/Q(h)^k",
        "sum(k=1..n) L(h*k)^2",
    ],
)
def test_a_step_that_is_a_letter(text):
    solution = ledin.solve(text)
    named = {
        "w": plain.recurrence([5, -3], [2, 7]),
        "v": plain.recurrence([5, -3], [2, 5]),
        "p": 5,
        "q": 3,
        "a": 2,
        "b": 7,
    }
    points = [{"h": h, "r": r, "n": n} | named for h, r, n in ((2, -1, 4), (3, 2, 5), (-2, 0, 3), (-5, 1, 2))]
    divisors = [condition.removesuffix(" != 0") for condition in solution.conditions if "!=" in condition]
    within = [point for point in points if all(plain.value(divisor, **point) for divisor in divisors)]
    assert len(within) > 1
    for point in within:
        assert plain.value(solution.result, **point) == plain.value(text, **point)


@pytest.mark.parametrize(
    "claim",
    [
        "F(m*(n+1)) = L(m)*F(m*n) - (-1)^m*F(m*(n-1))",
        "sum(k=0..n) binomial(n,k)*F(m)^k*F(m-1)^(n-k)*F(k) = F(m*n)",
        "phi^n = F(n)*phi + F(n-1)",
        "Tri(n) = rootsum(r^3 - r^2 - r - 1, r^n/(3*r^2 - 2*r - 1))",
    ],
)
def test_products_of_letters_and_roots(claim):
    assert ledin.check(claim, steps=True)
    assert ledin.check(claim + " + binomial(n, 9)").counterexample["n"] == 9


def test_a_sum_with_a_root():
    result = ledin.solve("sum(k=0..n) phi^k*F(k)", explicit=True).result
    direct = " + ".join(f"phi^{k}*{plain.NAMES['F'](k)}" for k in range(9))
    assert abs(value(result, n=8) - value(direct)) < 1e-30


def test_a_high_power_with_parameters():
    result = ledin.solve("sum(k=1..n) k^12*w(k)").result
    point = {"w": plain.recurrence([5, -3], [2, 7]), "p": 5, "q": 3, "a": 2, "b": 7, "n": 6}
    assert plain.value(result, **point) == plain.value("sum(k=1..n) k^12*w(k)", **point)
    assert not ledin.check("sum(k=1..n) k^7*x^k = " + ledin.solve("sum(k=1..n) k^7*x^k").result + " + n*x^n")


def test_the_parameters_of_a_forcing_sequence_make_no_case_and_no_free_constant():
    solution = ledin.solve("c(n) = 2c(n-1) + w(n), c(0)=1")
    assert "p^2 - 4*q != 0" in solution.conditions
    assert "if " not in str(solution) and "general solution" not in str(solution)
