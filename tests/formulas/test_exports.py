"""Every export is run as printed, and compared with direct sums."""

import json
import re
import subprocess
from fractions import Fraction

import pytest
import sympy
from sympy.parsing.mathematica import parse_mathematica

import ledin
from support import DATA
from support.commands import gp, program
from support.direct import Case, fibonacci, gaussian, horadam, random_case

CASES = [
    fibonacci(m=3),
    horadam(0, 1, 3, 2, m=2),
    horadam(0, 1, 1, -2, m=1, h=2),
    horadam(0, 0, 1, -1),
    horadam(2, 1, 1, -1, m=1, h=0, r=-3, x=3),
    horadam(gaussian(0, 1), 1, 1, -1, m=2, x=gaussian("1/2", -1)),
    Case((2,), (3,), m=1, h=-1),
    Case((1, 1), (1, 1), constant=1, m=2, s=2),
    fibonacci(m=230),  # long enough to overflow a parser that recurses for each term
    *(random_case(seed) for seed in range(14)),
    *(random_case(seed, "complex") for seed in range(6)),
]
NS = (0, 1, 2, 5)


def expected(cases=CASES):
    return [(value.real, value.imag) for case in cases for value in map(case.direct, NS)]


def from_sympy(value):
    return tuple(Fraction(int(part.p), int(part.q)) for part in sympy.expand(value).as_real_imag())


def from_lines(lines):
    return [tuple(map(Fraction, line.split()[1:])) for line in lines if line.startswith("value")]


def defined(code):
    names = {}
    exec(code, names)
    return names


def test_python():
    values = [defined(case.form().export("python"))["T"](n) for case in CASES for n in NS]
    assert not any(isinstance(part, float) for value in values for part in (value.real, value.imag))
    assert [(value.real, value.imag) for value in values] == expected()


def test_sympy():
    functions = [defined(case.form().export("sympy"))["T"] for case in CASES]
    assert [from_sympy(T(n)) for T in functions for n in NS] == expected()


def test_sympy_takes_a_symbol():
    n = sympy.Symbol("n")
    assert defined(CASES[0].form().export("sympy"))["T"](n).subs(n, 9) == CASES[0].direct(9)


@pytest.mark.parametrize("language", ["python", "sympy"])
def test_coefficients_past_the_digit_limit_of_python(language):
    case = fibonacci(m=1, x=10**99, h=1, r=21000)
    assert defined(case.form().export(language))["T"](1) == 10**99 * _fibonacci(21001)


def _fibonacci(j):
    return int(sympy.fibonacci(j))


def test_pari():
    calls = "".join(f'print("value ", real(T({n})), " ", imag(T({n})));\n' for n in NS)
    assert from_lines(gp("".join(f"{case.form().export('pari')}\n{calls}" for case in CASES))) == expected()


def test_maxima(tmp_path):
    calls = "".join(
        f'?princ(sconcat(newline, "value ", realpart(T({n})), " ", imagpart(T({n})), newline))$\n' for n in NS
    )
    script = "newline: ascii(10)$\n" + "".join(f"{case.form().export('maxima')}\n{calls}" for case in CASES)
    (tmp_path / "sums.mac").write_text(script)
    command = [program("maxima"), "--very-quiet", "--batch-string", 'batchload("sums.mac")$']
    output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert from_lines(output.splitlines()) == expected()


def test_mathematica_as_sympy_parses_it():
    cases, values, n = CASES[:8] + CASES[9:], [], sympy.Symbol("n")
    for case in cases:
        _, w, T = case.form().export("mathematica").splitlines()
        power, start = parse_mathematica(w.removesuffix(";")).args[1].args[0].args
        assert (str(power.func), str(power.args[1])) == ("MatrixPower", "j")
        step, form = sympy.Matrix(power.args[0]), parse_mathematica(T).args[1]

        def term(j, step=step, start=start):
            return (step**j * sympy.Matrix(start))[0]

        values += [from_sympy(form.subs(n, k).replace(sympy.Function("w"), term)) for k in NS]
    assert values == expected(cases)


@pytest.mark.parametrize("case", CASES[:5] + CASES[9:23])
def test_text_reads_as_arithmetic(case):
    left, right = case.form().export().removeprefix("sum(k=1..n) ").split(" = ")

    def at(text, **letters):
        def w(j):
            return sympy.QQ_I.to_sympy(case.w(int(j)))

        return sympy.sympify(
            text, {"w": w, **{name: sympy.Integer(value) for name, value in letters.items()}}
        )

    assert at(right, n=3) == sum(at(left, k=k) for k in (1, 2, 3)) == case.direct(3)


@pytest.mark.parametrize("case", CASES)
def test_nothing_is_printed_that_a_book_leaves_out(case):
    assert not re.search(r"(?<![\d/^])[01]\*|\+ -|- -|\^[01]\b|/1\b| [+-] 0\b", case.form().export())


def test_json_is_the_strict_form():
    printed = json.loads(ledin.closed_form("fibonacci", 3).export("json"))
    assert printed["constant"] == "50/1"
    assert printed["terms"] == [
        {"exponents": [1, 0], "coefficients": ["-31/1", "15/1", "-3/1", "1/1"]},
        {"exponents": [0, 1], "coefficients": ["-50/1", "24/1", "-6/1", "1/1"]},
    ]


def test_latex():
    assert ledin.closed_form("pell", 2).export("latex") == (
        r"\sum_{k=1}^{n} k^{2} \mathit{Pell}(k)"
        r" = \left(\frac{1}{2} n^{2} + \frac{1}{2}\right) \mathit{Pell}(n)"
        r" + \left(\frac{1}{2} n^{2} - n + 1\right) \mathit{Pell}(n + 1) - 1"
    )


def test_degenerate_sum_is_printed_in_the_reading_form():
    assert str(ledin.closed_form("mersenne", 0)) == "sum(k=1..n) M(k) = -2*M(n) + 2*M(n + 1) - n - 2"


def test_catalog_text_is_escaped_in_latex_and_absent_from_code():
    form = ledin.closed_form(ledin.sequence("hostile", DATA / "hostile.toml"), 1)
    assert r"\text{\textless{}b\textgreater{}\$\%\_\{\textbackslash{}\}}(k)" in form.export("latex")
    unnamed = ledin.closed_form(ledin.horadam(0, 1, -57, "5/3"), 1)
    for language in ("python", "sympy", "pari", "maxima", "mathematica"):
        assert form.export(language) == unnamed.export(language)
