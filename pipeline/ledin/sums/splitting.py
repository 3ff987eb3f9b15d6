"""The part of B that belongs to the eigenvalue 1, which makes a sum degenerate.

With N = B − I, the space is the direct sum of the kernel and the image of N^depth, where `depth` is the
first power at which the rank stops falling. Z projects onto that kernel along that image. On Z the
binomial series B^k = Σ binom(k,j)·N^j stops before j = depth, so that part of a summand is a polynomial.
"""

from dataclasses import dataclass

from flint import fmpq_mat


@dataclass(frozen=True)
class Splitting:
    N: fmpq_mat
    Z: fmpq_mat
    depth: int  # 0 unless the sum is degenerate

    @property
    def regular(self) -> fmpq_mat:
        """I − Z."""
        return identity(self.Z.nrows()) - self.Z


def identity(size: int) -> fmpq_mat:
    return fmpq_mat([[int(i == j) for j in range(size)] for i in range(size)])


def split(B: fmpq_mat) -> Splitting:
    size = B.nrows()
    N, power, depth = B - identity(size), identity(size), 0
    while (power * N).rank() < power.rank():
        power, depth = power * N, depth + 1
    if not depth:
        return Splitting(N, fmpq_mat(size, size), 0)
    right, left = _kernel(power), _kernel(power.transpose()).transpose()
    return Splitting(N, right * (left * right).inv() * left, depth)


def _kernel(matrix: fmpq_mat) -> fmpq_mat:
    basis, nullity = matrix.numer_denom()[0].nullspace()
    return fmpq_mat([row[:nullity] for row in basis.tolist()])
