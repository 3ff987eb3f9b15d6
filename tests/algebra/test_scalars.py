"""Numbers with roots, sums over roots and far terms, against SymPy and against the recurrence itself."""

import operator
import random
from fractions import Fraction

import pytest
import sympy
from flint import fmpq

from ledin.algebra.numbers.parameters import parameter
from ledin.algebra.numbers.surds import square_root
from ledin.algebra.numbers.traces import trace
from ledin.algebra.recurrences.periods import residue_at
from ledin.questions.language.direct import Direct
from ledin.questions.language.sequences import KnownSequence
from support import plain


@pytest.mark.parametrize("seed", range(10))
def test_arithmetic_with_square_roots_agrees_with_sympy(seed):
    rng = random.Random(seed)

    def number():
        u, v, square = rng.randint(-2, 2), rng.choice([-2, -1, 1, 3]), rng.choice([2, 5, 5, 20, -3, 4])
        return square_root(fmpq(square)) * v + u, sympy.sqrt(square) * v + u

    for _ in range(10):
        (a, x), (b, y), exponent = number(), number(), rng.randint(-3, 11)
        operation = rng.choice([operator.add, operator.sub, operator.mul, operator.truediv])
        if y and operation(x, y):
            found, expected = operation(a, b) ** exponent, operation(x, y) ** exponent
            assert abs((sympy.sympify(repr(found)) / expected).evalf(40) - 1) < 1e-30
            assert (found + b) - b == found
            assert hash((found + b) - b) == hash(found)


def test_a_sum_over_roots_keeps_the_other_letters():
    """The roots are 2, 3 and −1."""
    r, x = parameter("r"), parameter("x")

    def function(at):
        return (at**7 * x + at - x * x) / ((at * at + 1) * (x - 4))

    expected = function(fmpq(2)) + function(fmpq(3)) + function(fmpq(-1))
    assert trace(function(r), "r", (r - 2) * (r - 3) * (r + 1) * 5) == expected
    with pytest.raises(ZeroDivisionError):
        trace(x / (r - 3), "r", (r - 2) * (r - 3))


@pytest.mark.parametrize("seed", range(20))
def test_terms_in_any_order_are_those_of_the_recurrence(seed):
    rng = random.Random(seed)
    c = [*(rng.randint(-3, 3) for _ in range(seed % 4)), rng.choice([-2, -1, 1, 3])]
    initial, constant = [rng.randint(-5, 5) for _ in c], rng.choice([0, 0, 2])
    w = KnownSequence("a", tuple(map(fmpq, c)), tuple(map(fmpq, initial)), fmpq(constant))
    true, direct = plain.recurrence(c, initial, constant), Direct({"a": w}, {}, 10**6)
    for j in [*(rng.randint(-70, 70) for _ in range(12)), -300, 300, -1, 0]:
        assert Fraction(str(w.term(j))) == Fraction(str(direct.term("a", j))) == true(j), j
    for modulus in (1, 2, 12, 10**30):
        j = rng.randint(0, 200)
        assert residue_at(tuple(c), tuple(initial), modulus, j) == plain.recurrence(c, initial)(j) % modulus
