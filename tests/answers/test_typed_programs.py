import subprocess
from fractions import Fraction

import pytest
import sympy

import ledin
from support import plain
from support.commands import gp, program

# Each with the arguments of its T, of which n comes first.
SUMS = [
    ("sum(k=1..n) k*F(k)*Pell(2*k)", {}),
    ("sum(k=0..floor(n/2)) Le(k)/2^k", {}),
    ("sum(k=0..n) binomial(n + k, 2*k)*F(k)", {}),
    ("sum(k=1..n) F(k + r)*x^k", {"r": -4, "x": 3}),
    ("sum(k=1..n) k*w(k)", {"a": 2, "b": 1, "p": 5, "q": 3}),
]


def run_program(language, code, calls):
    if language == "pari":
        return gp("\n".join([code, *(f"print({call});" for call in calls)]))
    if language == "maxima":
        script = "\n".join([code, *(f'print("=", string({call}))$' for call in calls)])
        done = subprocess.run(
            [program("maxima"), "--very-quiet"], input=script, capture_output=True, text=True
        )
        return [line[1:].strip() for line in done.stdout.splitlines() if line.startswith("=")]
    names = {"S": sympy.S}
    exec(code, names)
    return [str(eval(call, names)) for call in calls]


@pytest.mark.parametrize("language", ["python", "sympy", "pari", "maxima"])
@pytest.mark.parametrize(("text", "others"), SUMS)
def test_programs_give_the_direct_sums(language, text, others):
    calls = [f"T({', '.join(map(str, (n, *others.values())))})" for n in range(6)]
    printed = run_program(language, ledin.solve(text).export(language), calls)
    w = plain.recurrence([5, -3], [2, 1])
    assert list(map(Fraction, printed)) == [plain.value(text, n=n, w=w, **others) for n in range(6)]


def test_mathematica_is_read_by_sympy():
    from sympy.parsing.mathematica import parse_mathematica

    form = ledin.solve("sum(k=1..n) k*F(k)").export("mathematica").rpartition(":= ")[2]
    at_7 = parse_mathematica(form).subs("n", 7).replace(sympy.Function("w"), sympy.fibonacci)
    assert at_7 == plain.value("sum(k=1..7) k*F(k)")
