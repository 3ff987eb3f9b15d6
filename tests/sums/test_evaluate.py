import math
from fractions import Fraction

import pytest

import ledin
from support import published
from support.direct import Case, fibonacci, gaussian, horadam, random_case


def value(case, n, mod=None):
    return ledin.sum_value(case.sequence, n=n, mod=mod, **case.options)


@pytest.mark.parametrize("kind", ["rational", "complex"])
@pytest.mark.parametrize("seed", range(60))
def test_value_equals_the_direct_sum(seed, kind):
    case = random_case(seed, kind)
    assert [value(case, n) for n in (0, 1, 23)] == [case.direct(n) for n in (0, 1, 23)]


@pytest.mark.parametrize("seed", range(60))
def test_integer_summand_takes_any_modulus(seed):
    case = random_case(seed, "integer")
    moduli = (1, 2, 720720, 10**9, 10**9 + 7, 3**50)
    assert [value(case, 37, mod) for mod in moduli] == [case.direct(37) % mod for mod in moduli]


def test_huge_n_agrees_with_a_period_of_the_summand():
    """Modulo 1000, k^40·Pell(k) repeats after 3000 terms."""
    pell = [0, 1]
    while len(pell) < 3002:
        pell.append((2 * pell[-1] + pell[-2]) % 1000)
    assert pell[3000:] == [0, 1]
    periods, rest = divmod(10**17, 3000)
    terms = [pow(k, 40, 1000) * pell[k] for k in range(1, 3001)]
    assert ledin.sum_value("pell", 40, n=10**17, mod=10**9) % 1000 == (
        (periods * sum(terms) + sum(terms[:rest])) % 1000
    )


def test_fraction_has_a_residue_only_where_its_denominator_has_an_inverse():
    case = fibonacci(m=2, x="1/2")
    total = case.direct(20)
    assert value(case, 20, 101) == total.numerator * pow(total.denominator, -1, 101) % 101
    with pytest.raises(ledin.InputError, match="share a factor"):
        value(case, 20, 10)


def test_sum_that_does_not_grow_takes_any_n():
    assert ledin.sum_value("natural-numbers", 0, n=10**30) == 10**30 * (10**30 + 1) // 2


def test_infinite_sums_are_the_published_ones():
    assert value(fibonacci(m=1, x="1/2"), math.inf) == 10
    for m, expected in list(enumerate(published("A000629")))[1:8]:
        assert value(Case((1,), (1,), m=m, x="1/2"), math.inf) == expected


@pytest.mark.parametrize(
    "case",
    [
        fibonacci(m=2, x="3/5"),
        fibonacci(m=1, x="-1/3", s=2),
        fibonacci(m=1, x=gaussian(0, "1/2")),
        horadam(1, "1/2", "7/2", "3/2", m=3),  # the root 3 is absent from these terms
        horadam(1, 2, 0, -4, m=1, h=2, r=0, x="1/5"),
        horadam(0, 0, 5, 1, m=1),
    ],
)
def test_infinite_sum_is_the_limit(case):
    limit, partial = value(case, math.inf), case.direct(1500)
    assert abs(limit.real - partial.real) + abs(limit.imag - partial.imag) < Fraction(1, 10**9)


@pytest.mark.parametrize(
    "case",
    [
        fibonacci(),
        fibonacci(x="0.6180339887498948482045868343656381177204"),  # just above 1/φ
        horadam(1, 1, 1, 1),  # periodic
        horadam(0, 1, 3, 2, x="1/2"),  # the terms tend to 1
        Case((gaussian("3/5", "4/5"),), (1,)),
    ],
)
def test_divergence_is_decided_exactly(case):
    with pytest.raises(ledin.InputError, match="diverges"):
        value(case, math.inf)


def test_weight_just_inside_the_radius_converges():
    x = Fraction("0.6180339887498948482045868343656381177203")
    assert value(fibonacci(x=x), math.inf) == x / (1 - x - x * x)
