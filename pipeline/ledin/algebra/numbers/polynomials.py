"""Small operations on polynomials that FLINT does not offer."""

import copyreg

from flint import fmpq, fmpq_mat, fmpq_poly

# FLINT's polynomials and matrices cannot be pickled by themselves.
copyreg.pickle(fmpq_poly, lambda f: (fmpq_poly, (f.coeffs(),)))
copyreg.pickle(fmpq_mat, lambda A: (fmpq_mat, (A.nrows(), A.ncols(), A.entries())))


def power_of_k(m: int) -> fmpq_poly:
    return fmpq_poly([1]).left_shift(m)


def polynomial_from(coefficients: list[fmpq]) -> fmpq_poly:
    """As `fmpq_poly(coefficients)`, which rescales the whole polynomial at each new denominator."""
    numerators, denominator = fmpq_mat([coefficients]).numer_denom()
    return fmpq_poly(numerators.entries(), denominator)


def binomial(top: fmpq_poly, j: int) -> fmpq_poly:
    """binom(top, j), for a polynomial `top`."""
    product = fmpq_poly([1])
    for i in range(j):
        product = product * (top - i) / (i + 1)
    return product


def times_matrix(row: list[fmpq_poly], matrix: fmpq_mat) -> list[fmpq_poly]:
    """A row of polynomials times a rational matrix."""
    return [
        sum((P * entry for P, entry in zip(row, column, strict=True) if entry), fmpq_poly())
        for column in matrix.transpose().tolist()
    ]
