import random
from fractions import Fraction

import pytest
from flint import fmpq, fmpz

from ledin.sums.expansion import binomial_multiples


@pytest.mark.parametrize("degrees", [range(1), range(70), range(255, 262), range(4997, 5001)], ids=str)
@pytest.mark.parametrize("denominators", [[1], [1, 6, 2**40]], ids=["whole", "fractions"])
def test_multiples_equal_plain_products(degrees, denominators):
    """Runs of nines and of zeros make carries travel through several limbs."""
    rng = random.Random(degrees.stop)

    def number():
        size = 10 ** rng.choice([0, 1, 11, 12, 13, 24, 60])
        return rng.choice([1, -1]) * rng.choice([0, size, size - 1, size // 3 + 1, rng.randrange(size)])

    c = [Fraction(number(), rng.choice(denominators)) for _ in range(degrees.stop)]
    rows = binomial_multiples([[fmpq(value.numerator, value.denominator) for value in c]], degrees)
    for m, row in zip(degrees, rows, strict=True):
        products = (int(fmpz.bin_uiui(m, t)) * c[t] for t in range(m + 1))
        assert row == [f"{fmpz(value.numerator)}/{value.denominator}".encode() for value in products]
