from fractions import Fraction

import pytest
import sympy

import ledin
from support import plain
from support.programs import run_program

# Each with the arguments of its T, of which n comes first.
SUMS = [
    ("sum(k=1..n) k*F(k)*Pell(2*k)", {}),
    ("sum(k=0..floor(n/2)) Le(k)/2^k", {}),
    ("sum(k=0..n) binomial(n + k, 2*k)*F(k)", {}),
    ("sum(k=1..n) F(k + r)*x^k", {"r": -4, "x": 3}),
    ("sum(k=0..n) x^k*2^(-k) + x^(-2)", {"x": 3}),
    ("sum(k=0..n) binomial(n, k)*x^k*y^(n - k)", {"x": 0, "y": 0}),
    ("sum(k=1..n) k*w(k)", {"a": 2, "b": 1, "p": 5, "q": 3}),
]


@pytest.mark.parametrize("language", ["python", "sympy", "pari", "maxima"])
@pytest.mark.parametrize(("text", "others"), SUMS)
def test_programs_give_the_direct_sums(language, text, others):
    calls = [f"T({', '.join(map(str, (n, *others.values())))})" for n in range(6)]
    printed = run_program(language, ledin.solve(text).export(language), calls)
    w = plain.recurrence([5, -3], [2, 1])
    assert list(map(Fraction, printed)) == [plain.value(text, n=n, w=w, **others) for n in range(6)]


@pytest.mark.parametrize("language", ["python", "sympy", "pari", "maxima"])
def test_a_parameter_may_have_the_name_of_a_programs_own_letter(language):
    solution = ledin.solve("sum(k=1..n) G(k)", let=["G(n)=G(n-1)+G(n-2), G(0)=s, G(1)=j"])
    G = plain.recurrence([1, 1], [3, 7])
    assert run_program(language, solution.export(language), ["T(6, 7, 3)"]) == [str(sum(map(G, range(1, 7))))]


@pytest.mark.parametrize("language", ["python", "sympy", "pari", "maxima"])
def test_square_roots_stay_exact(language):
    code = ledin.solve("sum(k=0..n) phi^k*F(k)/sqrt(5)").export(language)
    root = "quadgen(20)" if language == "pari" else "sqrt(5)"
    a, b = (
        sum(plain.NAMES["F"](k) * plain.NAMES[name](k) / 2 for k in range(7)) for name in "FL"
    )  # φ^k = (L + √5·F)/2
    tidy = "expand" if language in ("sympy", "maxima") else ""
    assert run_program(language, code, [f"{tidy}(2*{root}*T(6) - {2 * a}*{root})"]) == [str(2 * b)]


def test_mathematica_is_read_by_sympy():
    from sympy.parsing.mathematica import parse_mathematica

    form = ledin.solve("sum(k=1..n) k*F(k)").export("mathematica").rpartition(":= ")[2]
    at_7 = parse_mathematica(form).subs("n", 7).replace(sympy.Function("w"), sympy.fibonacci)
    assert at_7 == plain.value("sum(k=1..7) k*F(k)")


def test_a_coupled_system_exports_each_sequence():
    names = {}
    exec(ledin.solve("a(n) = a(n-1) + b(n-1), b(n) = 2a(n-1), a(0) = 1, b(0) = 0").export("python"), names)
    a, b = 1, 0
    for n in range(6):
        assert (names["T"](n), names["T2"](n)) == (a, b)
        a, b = a + b, 2 * a


def test_mathematica_meets_no_0_to_the_0():
    assert "If[n === 0, 1, (x + y)^(n)]" in ledin.solve("sum(k=0..n) binomial(n,k)*x^k*y^(n-k)").export(
        "mathematica"
    )
