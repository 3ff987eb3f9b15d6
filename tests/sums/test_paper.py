from fractions import Fraction
from itertools import product

import pytest
from flint import fmpq

from ledin.sums import paper
from support import published
from support.direct import horadam

SEQUENCES = [
    (0, 1, 1, -1),
    (2, 1, 1, -1),
    (0, 1, 1, -3),
    (2, 1, 1, 2),
    (3, -2, 1, 4),
    (1, 5, -2, 3),
    (1, 2, 4, 4),
]
pytestmark = pytest.mark.filterwarnings("error")


def same(found, expected):
    return Fraction(str(found)) == expected


@pytest.mark.parametrize(("a", "b", "p", "q"), SEQUENCES)
def test_each_result_equals_the_direct_sum_where_it_applies(a, b, p, q):
    w, pq = paper.horadam(*map(fmpq, (a, b, p, q))), (fmpq(p), fmpq(q))
    for m, n, r in product(range(5), (0, 1, 4), (-2, 0, 1)):
        direct = horadam(a, b, p, q, m=m, r=r).direct(n)
        recursive = [P[m] for P in paper.theorem_3(m, *pq)], paper.theorem_3_constants(m, r, w, *pq)[m]
        explicit = paper.explicit_polynomials(m, *pq), paper.explicit_constant(m, r, w, *pq)
        for (P1, P2), C in (recursive, explicit):
            assert same(P1(n) * w(n + r) + P2(n) * w(n + r + 1) + C, direct)
        if (p, q) == (1, -1):
            assert same(paper.theorem_2(m, n, r, w), direct)
        if (p, r) == (1, 0):
            assert same(paper.theorem_4(m, n, w, pq[1]), direct)
        if (b, p, r) == (1, 1, 0):
            assert same(paper.theorem_5(m, n, w, pq[1]), direct)
        for h in (-1, 2, 3):
            V = horadam(2, p, p, q, h=h).direct(1)
            assert same(paper.theorem_7(m, n, r, h, w, *pq), horadam(a, b, p, q, m=m, r=r, h=h).direct(n))
            weighted = horadam(a, b, p, q, m=m, r=r, h=h, x=1 / V)
            assert same(paper.theorem_6(m, n, r, h, w, *pq), weighted.direct(n))


def test_theorem_1_gives_the_published_values():
    P1, P2, C, K = paper.theorem_1(7)
    assert [c for P in P1 for c in P.coeffs()] == published("A341723")[:36]
    assert [c for P in P2 for c in P.coeffs()] == published("A341724")[:36]
    assert list(map(abs, C)) == published("A000557")[:8]
    assert published("A263968")[:8] == K


def test_eulerian_numbers():
    assert [paper.A(i, j) for i in range(9) for j in range(i + 1)] == published("A123125")[:45]
