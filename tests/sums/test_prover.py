import pytest
from flint import fmpq, fmpq_poly

from ledin.algebra.recurrences.recurrence import Recurrence
from ledin.sums.prover import Prover, first_wrong_constant
from ledin.sums.summand import Summand

FIBONACCI, MERSENNE = (Recurrence.horadam(*map(fmpq, (0, 1, p, q))) for p, q in ((1, -1), (3, 2)))
CUBE, ONE = fmpq_poly([0, 0, 0, 1]), fmpq_poly([1])
ROW = [[-31, 15, -3, 1], [-50, 24, -6, 1]]  # A341723 and A341724


def test_published_form_is_proven_with_its_own_constant_alone():
    prover, P = Prover(Summand(FIBONACCI)), list(map(fmpq_poly, ROW))
    assert prover.proves_row(CUBE, P)
    assert [prover.matches_sums(CUBE, P, fmpq(C)) for C in (49, 50, 51)] == [False, True, False]


@pytest.mark.parametrize("entry", range(2))
@pytest.mark.parametrize("power", range(5))
def test_any_changed_coefficient_is_rejected(entry, power):
    P = list(map(fmpq_poly, ROW))
    P[entry] += ONE.left_shift(power)
    assert not Prover(Summand(FIBONACCI)).proves_row(CUBE, P)


def test_degenerate_form_must_be_the_unique_one():
    """2M(n) − M(n+1) is constant, so adding it keeps the identity but leaves the stored convention."""
    prover = Prover(Summand(MERSENNE))
    strict, other = [fmpq_poly([-2, 2]), fmpq_poly([2, -1])], [fmpq_poly([0, 2]), fmpq_poly([1, -1])]
    assert not any(prover.residual(ONE, other))
    assert (prover.proves_row(ONE, strict), prover.proves_row(ONE, other)) == (True, False)


@pytest.mark.parametrize("wrong", [None, 0, 3, 5])
def test_first_wrong_constant_is_found(wrong):
    constants = [fmpq(C + (m == wrong)) for m, C in enumerate([-1, 2, -8, 50, -416, 4322])]  # A000557
    assert first_wrong_constant(FIBONACCI, 0, constants) == wrong
