"""A name is never passed over, and what the manual promises is answered."""

import subprocess
from fractions import Fraction

import pytest
import sympy

import ledin
from ledin.api.typed import _scope
from ledin.questions.answers.reply import reply
from support.commands import program

FIRST_TERMS = {
    "pell": (0, 1, 2, 1),
    "jacobsthal": (0, 1, 1, 2),
    "lucas": (2, 1, 1, 1),
    "fibonacci": (0, 1, 1, 1),
}


def terms(name):
    a, b, c, d = FIRST_TERMS[name]
    w = [a, b]
    while len(w) < 40:
        w.append(c * w[-1] + d * w[-2])
    return w


def row(name, m):
    """P1, P2 and the constant, fitted to direct sums."""
    w, n, size = terms(name), sympy.Symbol("n"), 2 * m + 3
    matrix = [[j**t * w[j + i] for i in (0, 1) for t in range(m + 1)] + [1] for j in range(size)]
    found = sympy.Matrix(matrix).LUsolve(
        sympy.Matrix([sum(k**m * w[k] for k in range(1, j + 1)) for j in range(size)])
    )
    P1, P2 = (sum(found[i * (m + 1) + t] * n**t for t in range(m + 1)) for i in (0, 1))
    return {"P1": P1, "P2": P2, "C": found[-1]}


def offers(text, ask=ledin.solve):
    with pytest.raises(ledin.InputError) as refusal:
        ask(text)
    return refusal.value.suggestions


def in_the_box(text):
    return reply({"q": text, "let": "", "at": "", "mod": ""}, _scope(None))


@pytest.mark.parametrize(
    ("text", "name", "m", "part"),
    [
        ("C(7) for Pell", "pell", 7, "C"),
        ("Pell P2(3,n)", "pell", 3, "P2"),
        ("Jacobsthal numbers K(2)", "jacobsthal", 2, "C"),
        ("C(3) for the Lucas numbers", "lucas", 3, "C"),
        ("What is P1(2,n) for the Pell sequence?", "pell", 2, "P1"),
        ("C when m = 4 for Pell", "pell", 4, "C"),
        ("K(3) for the Lucas numbers", "lucas", 3, "C"),
        ("P1 when m = 3", "fibonacci", 3, "P1"),
        ("what is P2 at m = 4?", "fibonacci", 4, "P2"),
        ("What is P2 for m = 11?", "fibonacci", 11, "P2"),
    ],
)
def test_a_part_is_that_of_the_named_sequence(text, name, m, part):
    assert sympy.expand(sympy.sympify(ledin.solve(text).result) - row(name, m)[part]) == 0


def test_a_claim_about_a_part_is_about_the_named_sequence():
    assert ledin.check("C(7) = 9787/2 for the Pell numbers").verdict == "proven"
    assert ledin.check("C(7) = 783890 for the Pell numbers").verdict == "false"


@pytest.mark.parametrize("text", ["S(2,n) for Pell", "C(3) for Pell and Jacobsthal", "C(3;2) for Pell"])
def test_notation_that_no_named_row_fits_is_refused(text):
    assert offers(text) == []


@pytest.mark.parametrize(
    ("text", "offered"),
    [
        ("k^4 Pell", ["sum(k=1..n) k^4*Pell(k)", "k^4"]),
        ("Pell sum with k^4", ["sum(k=1..n) k^4*Pell(k)"]),
        ("sum(k=1..n) F(k)\nsum(k=1..n) k*F(k)", ["sum(k=1..n) F(k)", "sum(k=1..n) k*F(k)"]),
        ("\\sum_{k=1}^n F_k\r\n\\sum_{k=1}^n k F_k", ["sum(k=1..n) F(k)", "sum(k=1..n) k*F(k)"]),
        ("F(2n)\nL(n)", ["F(2*n)", "L(n)"]),
        ("Find a formula for sum(k=1..n) F(k), for example n = 5.", ["sum(k=1..n) F(k)"]),
    ],
)
def test_a_doubtful_text_is_offered(text, offered):
    assert offers(text)[: len(offered)] == offered


@pytest.mark.parametrize("text", ["sum(k=1..n)\nF(k)", "\\sum_{k=1}^n\nF_k"])
def test_a_line_may_break_after_the_limits_of_a_sum(text):
    assert ledin.solve(text).result == "F(n + 2) - 1"


@pytest.mark.parametrize("text", ["Prove that F(n) < e^n for all n.", "F(n+1) < e*F(n) for n >= 1"])
def test_e_gets_no_verdict(text):
    with pytest.raises(ledin.OutsideError, match="e seems to be the constant"):
        ledin.solve(text)


def test_the_answer_repeats_the_notation():
    assert str(ledin.solve("what is C(7)?")).startswith("C(7) = 783890\n")


@pytest.mark.parametrize(
    "words",
    ["k^4 times Pell", "k^4 * Pell numbers", "k^4 Pell", "k⁴ times the silver Fibonacci", "k^4*A000129"],
)
def test_a_sum_of_a_power_times_a_name(words):
    assert ledin.solve(f"sum of {words}").read == "sum(k=1..n) k^4*Pell(k)"
    total = sum(k**4 * term for k, term in enumerate(terms("pell")[:11]))
    assert ledin.solve(f"sum of {words} at n = 10").result == str(total)


def test_what_was_promised():
    text = "Let L_0=2, L_1=1 and L_n=L_n-1+L_n-2. What is the units digit of L_{100}?"
    assert ledin.solve(text).result == str(sympy.lucas(100) % 10)
    assert ledin.check("C(m+4) = C(m) (mod 5) for 1 <= m <= 40").verdict == "proven"
    assert ledin.check("C(m+3) = C(m) (mod 5) for 1 <= m <= 40").verdict == "false"
    divided, multiplied = (ledin.solve(f"sum(k=1..n) k^m*Pell(3k-1){x}") for x in ("/2^k", "*(1/2)^k"))
    assert (divided.result, divided.recursion) == (multiplied.result, multiplied.recursion)


@pytest.mark.parametrize(
    ("text", "term"),
    [
        ("1/3 + 4/9 + 9/27 + 16/81 + 25/243 + ...", lambda k: Fraction(k * k, 3**k)),
        ("1/2 - 2/4 + 3/8 - 4/16 + ...", lambda k: -k * Fraction(-1, 2) ** k),
        ("1 + 3/5 + 5/25 + 7/125 + ...", lambda k: Fraction(2 * k - 1, 5 ** (k - 1))),
    ],
)
def test_a_series_whose_powers_are_written_as_numbers(text, term):
    assert abs(Fraction(ledin.solve(text).result) - sum(map(term, range(1, 200)))) < Fraction(1, 10**50)


@pytest.mark.parametrize("text", ["1/3 + 4/9 + 9/27 + 16/81 + ...", "1/2 + 1/4 + 2/8 + 3/16 + 5/32 + ..."])
def test_a_series_with_too_few_terms_for_its_polynomial_is_refused(text):
    assert offers(text) == []


def test_the_box_copies_a_program_for_a_residue_in_one_line():
    copies = in_the_box("sum(k=1..n) k^5*F(k) at n = 10^18 mod 10^9+7")["copies"]
    names = {}
    exec(copies["python"], names)
    assert [names["T"](n) for n in (0, 3, 10**18)] == [0, 1 + 2**5 + 2 * 3**5, 617450337]
    script = copies["pari"] + "\nprint([T(0), T(3), T(10^18)])\n"
    assert subprocess.check_output([program("gp"), "-q"], input=script, text=True) == "[0, 519, 617450337]\n"


def test_the_box_advises_only_what_can_be_typed_there():
    assert "--mod" not in in_the_box("F(10^18)")["error"]
    assert "209783453" in in_the_box("F(10^18) mod 10^9+7")["result"]
