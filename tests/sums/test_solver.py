from fractions import Fraction

import pytest

import ledin
from support import PUBLISHED, published
from support.direct import Case, fibonacci, gaussian, horadam, random_case


def assert_sums(case, values):
    form = case.form()
    terms = form.terms
    assert {n: case.strict(terms, form.constant, n) for n in values} == values


def assert_direct(case):
    assert_sums(case, {n: case.direct(n) for n in range(10)})


@pytest.mark.parametrize("kind", ["rational", "complex"])
@pytest.mark.parametrize("seed", range(120))
def test_random_form_equals_the_direct_sum(seed, kind):
    assert_direct(random_case(seed, kind))


@pytest.mark.parametrize("m", [0, 1, 4])
@pytest.mark.parametrize(
    ("a", "b", "p", "q", "options"),
    [
        (0, 1, 3, 2, {}),
        (0, 1, 5, 4, {"r": -2}),
        (3, 7, 2, 1, {}),
        (3, 7, 2, 1, {"s": 3}),
        (0, 1, 1, -2, {"h": 2}),
        (0, 1, 1, -2, {"h": -4, "r": 1}),
        (2, 1, 1, -1, {"h": 0, "r": 5}),
        (0, 1, 1, -1, {"s": 2, "x": -1}),
        (1, 5, 4, 4, {"x": "1/2"}),
        (1, 2, 0, 1, {"x": gaussian(0, 1)}),
        (0, 0, 1, -1, {}),
    ],
)
def test_degenerate_form_equals_the_direct_sum(a, b, p, q, options, m):
    assert_direct(horadam(a, b, p, q, m=m, **options))


def test_twelfth_power():
    assert_direct(fibonacci(m=3, s=12, h=2, r=-1))


def test_high_degree():
    assert_direct(horadam(2, "1/3", "3/2", -2, m=70))


def test_theorem_6_weight_is_one_over_the_lucas_number():
    assert ledin.closed_form("fibonacci", 2, weight="1/V", step=4).terms == (
        fibonacci(m=2, x=Fraction(1, published("A000032")[4]), h=4).form().terms
    )


@pytest.mark.parametrize("entry", PUBLISHED["sums"], ids=lambda entry: entry["oeis"])
def test_published_sum_follows_from_its_form(entry):
    options = {key: entry[key] for key in ("constant", "m", "x", "h", "r", "s")}
    case = Case(tuple(entry["coefficients"]), tuple(entry["initial"]), **options)
    values = {int(n): Fraction(value) for n, value in entry["values"].items()}
    assert_sums(case, values)
    assert ledin.sum_value(case.sequence, n=max(values), **case.options) == values[max(values)]


@pytest.mark.parametrize("kind", ["rational", "complex"])
@pytest.mark.parametrize("seed", range(25))
def test_constants_alone_complete_the_forms(seed, kind):
    given = random_case(seed, kind)
    options = {key: value for key, value in given.options.items() if key not in ("m", "polynomial")}
    for m, constant in enumerate(ledin.constants(given.sequence, 3, **options)):
        case = Case(given.coefficients, given.initial, given.constant, m, given.x, given.h, given.r, given.s)
        assert case.strict(case.form().terms, constant, 3) == case.direct(3)


def test_constants_are_the_published_ones():
    C, K = published("A000557"), published("A263968")
    assert ledin.constants("fibonacci", len(C) - 1) == [-((-1) ** m) * value for m, value in enumerate(C)]
    assert ledin.constants("lucas", len(K) - 1) == K


def test_strict_form_of_a_degenerate_sum_is_the_one_that_vanishes_at_zero():
    form = ledin.closed_form("mersenne", 0)
    assert (form.terms, form.constant) == ({(1, 0): [-2, 2], (0, 1): [2, -1]}, -2)
