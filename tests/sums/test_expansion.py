import random
from fractions import Fraction

import pytest
from flint import fmpq, fmpz

from ledin.sums import expansion
from ledin.sums.expansion import coefficient_texts


@pytest.mark.parametrize("degrees", [range(1), range(70), range(255, 262), range(4997, 5001)], ids=str)
@pytest.mark.parametrize("denominators", [[1], [1, 6, 2**40]], ids=["whole", "fractions"])
def test_multiples_equal_plain_products(degrees, denominators):
    """Runs of nines and of zeros make carries travel through several limbs."""
    rng = random.Random(degrees.stop)

    def number():
        size = 10 ** rng.choice([0, 1, 11, 12, 13, 24, 60])
        return rng.choice([1, -1]) * rng.choice([0, size, size - 1, size // 3 + 1, rng.randrange(size)])

    c = [Fraction(number(), rng.choice(denominators)) for _ in range(degrees.stop)]
    rows = coefficient_texts([[fmpq(value.numerator, value.denominator) for value in c]], degrees)
    for m, (row,) in zip(degrees, rows, strict=True):
        products = (int(fmpz.bin_uiui(m, t)) * c[t] for t in reversed(range(m + 1)))
        assert row == [f"{fmpz(value.numerator)}/{value.denominator}".encode() for value in products]


@pytest.mark.parametrize("slip_at", [5, 60, 119])
@pytest.mark.parametrize("degrees", ["0..120", "0..120,130"])
def test_a_slip_in_the_digits_of_a_large_triangle_is_never_written(
    cli, monkeypatch, tmp_path, slip_at, degrees
):
    scale = expansion._scale

    def slipping(limbs, factor, divisors):
        scale(limbs, factor, divisors)
        if factor == slip_at:
            limbs[-1, -1] += 1000

    monkeypatch.setattr(expansion, "_scale", slipping)
    done = cli("table", "--pq", "1,-1", "-m", degrees, "--coefficients", "-o", "triangle.csv")
    assert (done.status, list(tmp_path.iterdir())) == (1, [])
    assert "the digits of the row m = 120 are wrong" in done.err
