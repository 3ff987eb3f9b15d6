import pickle
import sys
from decimal import Decimal
from fractions import Fraction

import pytest
import sympy

import ledin
from support.direct import fibonacci


@pytest.mark.parametrize("half", ["1/2", "0.5", Fraction(1, 2), Decimal("0.5")])
def test_exact_kinds_of_number_agree(half):
    assert ledin.sum_value("fibonacci", 2, n=9, weight=half) == fibonacci(m=2, x="1/2").direct(9)


@pytest.mark.parametrize(
    "call",
    [
        lambda: ledin.sum_value("fibonacci", 1, n=5, weight=0.5),
        lambda: ledin.sum_value("fibonacci", 1, n=5.0),
        lambda: ledin.horadam(0, 1, 1j, 1),
        lambda: ledin.horadam(0, True, 1, 1),
        lambda: ledin.recurrence("11", "01"),
        lambda: ledin.closed_form("fibonacci", 1, polynomial=[1]),
        lambda: ledin.closed_form("fibonacci", polynomial=["i"]),
        lambda: ledin.closed_form("fibonacci", 1).export("rust"),
        lambda: ledin.closed_form(45, 1),
    ],
)
def test_floats_and_malformed_requests_are_refused(call):
    with pytest.raises(ledin.InputError):
        call()


def test_long_value_prints_and_pickles_without_a_change_to_the_digit_limit():
    limit = sys.get_int_max_str_digits()
    value = ledin.sum_value("fibonacci", 0, n=30000)
    assert isinstance(value, Fraction)
    assert int(Decimal(f"{value}")) == pickle.loads(pickle.dumps(value)) == int(sympy.fibonacci(30002)) - 1
    assert sys.get_int_max_str_digits() == limit
