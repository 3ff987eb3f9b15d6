import gc
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction

import flint
import pandas as pd
import pytest
import sympy

import ledin
from support import plain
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


def answers():
    return [
        ledin.solve("sum(k=1..n) k*F(k)", steps=True),
        ledin.solve("a(n) = a(n-1) + a(n-3), a(0) = 1, a(1) = 1, a(2) = 2"),
        ledin.solve("7 | F(n)"),
        ledin.check("Tri(n) < 100"),
        ledin.guess([0, 1, 2, 4, 7, 12, 20, 33, 54]),
        ledin.closed_form("fibonacci", 2, weight="i"),
    ]


def test_answers_can_be_pickled_and_show_themselves():
    for answer in answers():
        copy = pickle.loads(pickle.dumps(answer))
        assert (str(copy), copy.export("json"), bool(copy)) == (
            str(answer),
            answer.export("json"),
            bool(answer),
        )
        assert str(answer).splitlines()[0] in repr(copy)
        assert "$" in (getattr(copy, "_repr_markdown_", None) or copy._repr_latex_)()
    solution, _, members, verdict, *_ = pickle.loads(pickle.dumps(answers()))
    assert (solution.conditions, verdict.counterexample) == (["n >= 0"], {"n": 11})
    assert "false" in repr(verdict)
    assert "def T" in solution.export("python")
    with pytest.raises(ledin.InputError, match="no program"):
        members.export("python")


def test_threads_get_the_same_answers_and_leave_the_precision_alone():
    texts = [f"lim(n->inf) Tri(n+{j})/Tri(n)" for j in range(1, 13)]
    with flint.ctx.workprec(17), ThreadPoolExecutor(4) as pool:
        decimals = list(pool.map(lambda text: ledin.solve(text).decimal, texts))
        assert flint.ctx.prec == 17
    for j, decimal in enumerate(decimals, 1):
        assert abs(Fraction(decimal) / plain.value(f"Tri({300 + j})/Tri(300)") - 1) < Fraction(1, 10**28)


def test_guess_takes_floats_that_are_whole_numbers():
    assert ledin.guess(pd.Series([0, 1, 2, 4, 7, 12, 20, 33, 54], dtype=float)).result == "F(n + 2) - 1"
    for wrong in (0.5, 2.0**53, float("nan")):
        with pytest.raises(ledin.InputError):
            ledin.guess([1.0, 2.0, 3.0, wrong])


def test_every_public_name_is_there_before_its_module_is_loaded():
    script = (
        "import sys, ledin; assert 'ledin.api.forms' not in sys.modules; "
        "assert {*ledin.__all__} <= {*dir(ledin)}; "
        "assert not hasattr(ledin, 'solved'); from ledin import *; "
        "print(sum_value('fibonacci', 0, n=5), Complex)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).startswith("12 <class")


@pytest.mark.parametrize("own", [(700, 10, 10), (0, 10, 10), (10**6, 3, 4)])
def test_the_callers_setting_of_the_garbage_collector_is_kept(own):
    before = gc.get_threshold()
    gc.set_threshold(*own)
    try:
        assert ledin.solve("F(10)").result == "55"
        with pytest.raises(ledin.InputError):
            ledin.solve("F(")
        assert gc.get_threshold() == own
    finally:
        gc.set_threshold(*before)
