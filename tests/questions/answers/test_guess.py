import json
import random
import re
from fractions import Fraction

import pytest
import sympy

import ledin
from support import plain
from support.commands import run

FIBONACCI = [int(plain.NAMES["F"](n)) for n in range(12)]


@pytest.mark.parametrize(
    "formula",
    ["n*F(n + 2) - F(n + 3) + 2", "F(n)^2", "J(n)", "Pell(n) - F(n)", "Tri(n + 1)", "n^2", "2^n*L(n)"],
)
def test_a_short_formula(formula):
    guess = ledin.guess([plain.value(formula, n=n) for n in range(14)])
    assert guess.result == formula
    assert guess.spare == 14 - 2 * len(guess.coefficients)
    assert guess.next == [str(plain.value(formula, n=n)) for n in range(14, 19)]
    assert "a guess, not a proof" in str(guess)


@pytest.mark.parametrize(
    ("terms", "formula"),
    [
        ("1 4 9 16 25", "(n + 1)^2"),
        ("1 3 7 15 31", "2^(n + 1) - 1"),
        ("5 11 29 83 245", "3^(n + 1) + 2"),
        ("6 9 15 24 39", "3*F(n + 3)"),
    ],
)
def test_a_few_terms_of_a_simple_shape(terms, formula):
    guess = ledin.guess(terms)
    assert guess.spare >= 2
    assert all(plain.value(guess.result, n=n) == plain.value(formula, n=n) for n in range(10))
    assert not re.search("[A-Z]", guess.explicit)


@pytest.mark.parametrize("seed", range(40))
def test_random_recurrences_with_irregular_first_terms(seed):
    rng = random.Random(seed)
    order = rng.randint(1, 5)
    coefficients = [Fraction(rng.choice([-3, -2, -1, 1, 2, 3]), rng.choice([1, 1, 2])) for _ in range(order)]
    w = plain.recurrence(coefficients, [rng.randint(1, 9) for _ in range(order)])
    head, offset = rng.choice([[], [0] * 7, [77, -5], [0, 0, 31]]), rng.randint(-2, 3)
    terms = head + [w(j) for j in range(2 * order + 9)]
    guess = ledin.guess(terms[:-5], offset=offset)
    assert guess.next == list(map(str, terms[-5:]))
    named = plain.sequences(guess.definitions + guess.sequences)
    assert all(
        plain.value(guess.result, n=offset + i, **named) == terms[i] for i in range(len(head), len(terms))
    )
    x = sympy.Symbol("x")
    top, bottom = sympy.fraction(sympy.cancel(sympy.sympify(guess.generating_function) / x**offset))
    rest = sympy.Poly(bottom * sum(term * x**i for i, term in enumerate(terms)) - top, x)
    assert all(degree >= len(terms) for (degree,) in rest.monoms())


@pytest.mark.parametrize(
    "text",
    [
        " ".join(map(str, FIBONACCI)),
        str(FIBONACCI),
        "{" + ",".join(map(str, FIBONACCI)) + ", ...}",
        "\r\n".join(map(str, FIBONACCI)) + "\r\n",
        "# saved on an old Mac\r" + "\r".join(map(str, FIBONACCI)),
        "# A000045\n\n" + "".join(f"{n} {term}\n" for n, term in enumerate(FIBONACCI) if n > 2),
        "".join(f"{n},{term}\r\n" for n, term in enumerate(FIBONACCI) if n > 2),
        "sep=;\nn;a(n)\n" + "".join(f'"{n}";"{term}"\n;\n' for n, term in enumerate(FIBONACCI)),
        "terms\n" + "\n".join(map(str, FIBONACCI)),
    ],
)
def test_spellings(text):
    assert ledin.guess(text).result == "F(n)"


def test_a_b_file_on_standard_input():
    done = run(
        "guess", "-", "--format", "json", input="".join(f"{n + 1} {t}\n" for n, t in enumerate(FIBONACCI))
    )
    assert json.loads(done.stdout)["result"] == "F(n - 1)"


@pytest.mark.parametrize(
    "terms", [list(sympy.primerange(60)), list(sympy.primerange(2000)), FIBONACCI[:3], [*FIBONACCI, 145]]
)
def test_nothing_fits(cli, terms):
    done = cli("guess", *terms)
    assert done.status == 1
    assert "nothing fits" in done.out
    assert "more term" in done.out


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "give some terms"),
        ("1, 2, x", "expected a term"),
        ("1,,2", "expected a term"),
        ("1/0, 2", "divides by zero"),
        ("64, 256, 1,024, 4,096", "starts with 0"),
        ("377, 610, 987, 1,597, 2,584", "two readings"),
        ("0 1\n1 1\n2 2\n4 5\n5 8", "the index 4 follows 2"),
        ("4,3\n3,2\n2,1\n1,1\n0,0", "out of order"),
        ("5,0\n7,1\n12,2\n19,3\n31,4", "column 2 is the index"),
    ],
)
def test_bad_terms(text, message):
    with pytest.raises(ledin.InputError, match=message):
        ledin.guess(text)
