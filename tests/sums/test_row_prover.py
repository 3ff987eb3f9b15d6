"""The proof of a printed row: every true row passes, and none with one thing changed."""

import random
from dataclasses import replace

import pytest
from flint import fmpq

from ledin.algebra.numbers.in_n import n
from ledin.algebra.numbers.quotient import letter, substituted
from ledin.algebra.numbers.typed import parse_formula
from ledin.algebra.recurrences.recurrence import Recurrence
from ledin.errors import InputError
from ledin.sums.in_letters import own_recurrence
from ledin.sums.row_prover import RowProver
from ledin.sums.row_value import value_of
from ledin.sums.rows import change_of_terms, proven_rows
from ledin.sums.shape import Shape
from ledin.sums.summand import Summand
from ledin.values import to_value
from support.direct import Case, exact, plain

RECURRENCES = ["k,1", "t+1,-t", "2,-1", "1,1", "x", "1,k,1", "2t,-t^2", "k+i,1", "0,k"]
VALUES = {"k": fmpq(5, 2), "t": fmpq(-3), "x": fmpq(2, 7), "a": fmpq(3), "b": fmpq(-4), "c": fmpq(1, 2)}


def random_shape(seed):
    rng = random.Random(seed)
    coefficients = tuple(map(parse_formula, rng.choice(RECURRENCES).split(",")))
    order = len(coefficients)
    w = Recurrence(coefficients, tuple(map(letter, "abc"[:order])), fmpq(rng.random() < 0.2))
    weight = parse_formula(rng.choice(["1", "1", "-1", "1/2", "x", "1/t"]))
    power = rng.choice([1, 1, 2]) if w.size < 3 else 1
    shift = rng.choice(["", "", "r"])
    g = Summand(w, weight, rng.choice([1, 1, 2, -1, 0]), 0 if shift else rng.randint(-2, 2), power)
    terms = tuple(rng.sample(range(-2, 4), order)) if rng.random() < 0.4 else ()
    return Shape(g, shift, terms, rng.random() < 0.35, rng.choice(["", "", "2^m", "m - 1"]))


def has_independent_terms(shape):
    try:
        return not shape.terms or change_of_terms(shape)
    except InputError:
        return False


SHAPES = list(filter(has_independent_terms, map(random_shape, range(60))))


def prover_of(shape):
    return RowProver(shape, own_recurrence(replace(shape.g, x=fmpq(1)))[0])


@pytest.mark.parametrize("shape", SHAPES)
def test_a_proven_row_equals_its_sum_term_by_term(shape):
    g = shape.g

    def number(value):
        return to_value(substituted(value, VALUES))

    terms = Case(
        tuple(map(number, g.w.coefficients)), tuple(map(number, g.w.initial)), number(g.w.constant)
    ).w
    r = -1 if shape.shift else g.r
    for row in proven_rows(shape, range(4)):
        for top in range(5):
            places = [top - k if shape.is_convolution else k for k in range(1, top + 1)]
            summands = (
                k**row.m * exact(number(g.x)) ** k * terms(g.h * j + r) ** g.s
                for k, j in enumerate(places, 1)
            )
            direct = exact(number(shape.scale_at(row.m))) * sum(summands, exact(0))
            assert to_value(value_of(shape, row, top, r, VALUES)) == plain(direct)


@pytest.mark.parametrize("shape", SHAPES)
def test_a_row_with_one_thing_changed_is_refused(shape):
    """Each wrong row comes by itself, and also after a proven one, where the proof takes a shorter way."""
    *earlier, row = proven_rows(shape, range(4))
    slips = [fmpq(1), n, n * (n - 1), n * (n - 1) * (n - 2) * (n - 3) * (n - 4), letter("k"), 1 / (n + 1)]
    wrong = [row._replace(constant=row.constant + slip) for slip in slips]
    wrong += [row._replace(P=[row.P[0] + slip, *row.P[1:]]) for slip in slips[1:4]]
    wrong += [row._replace(P=[*row.P[:-1], row.P[-1] + n**5]), row._replace(m=row.m + 1)]
    for before in ([], earlier):
        for changed in wrong:
            prover = prover_of(shape)
            assert all(map(prover.proves, before))
            assert not prover.proves(changed)
            assert prover.proves(row)


def test_a_constant_that_hides_a_change_at_zero_is_refused():
    shape = Shape(Summand(Recurrence((letter("k"), fmpq(1)), (letter("a"), letter("b")))))
    *earlier, row = proven_rows(shape, range(4))
    prover = RowProver(shape)
    assert all(map(prover.proves, earlier))
    assert not prover.proves(row._replace(P=[row.P[0] + 1, row.P[1]], constant=row.constant - letter("a")))


@pytest.mark.parametrize("recurrence", [(), (fmpq(1),), (fmpq(2), fmpq(1))])
def test_a_convolution_is_not_proven_by_a_wrong_recurrence(recurrence):
    shape = Shape(Summand(Recurrence((fmpq(1), fmpq(1)), (fmpq(0), fmpq(1)))), is_convolution=True)
    (row,) = proven_rows(shape, [2])
    assert not RowProver(shape, recurrence).proves(row)
