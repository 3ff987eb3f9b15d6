"""The rows of the table `general`: the solver's answer for the letters p and q, over powers of d."""

from collections.abc import Iterator
from math import comb
from typing import cast

from flint import fmpz_mpoly

from ledin.algebra.numbers.exact import Number
from ledin.algebra.numbers.quotient import as_pair, letter
from ledin.algebra.recurrences.characteristic import Coefficients
from ledin.algebra.recurrences.recurrence import Matrix
from ledin.sums.general import RING, GeneralForm, a, b
from ledin.sums.telescoping import generating_rows


def general_forms(max_m: int) -> Iterator[GeneralForm]:
    p, q = letter("p"), letter("q")
    rows = cast(Matrix, generating_rows(cast(Coefficients, (p, -q)), max_m))
    c1, c2 = ([_whole(row[i] * (1 - p + q) ** (t + 1)) for t, row in enumerate(rows)] for i in range(2))
    for m in range(max_m + 1):
        P1, P2 = ([c[m - j] * comb(m, j) for j in range(m + 1)] for c in (c1, c2))
        yield GeneralForm(P1, P2, -(a * c1[m] + b * c2[m]))


def _whole(polynomial: Number) -> fmpz_mpoly:
    top, _ = as_pair(polynomial)
    return top.project_to_context(RING)
