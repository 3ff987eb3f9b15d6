"""Powers of z modulo a rational polynomial, and perhaps modulo a number too."""

from flint import fmpq_poly, fmpz

from ledin.errors import no_residue


def z_power(n: int, characteristic: fmpq_poly, modulus: fmpz | None = None) -> fmpq_poly:
    power = fmpq_poly([1])
    for bit in bin(n)[2:]:
        power = (power * power).left_shift(int(bit)) % characteristic
        if modulus is not None:
            power = residues(power, modulus)
    return power


def residues(polynomial: fmpq_poly, modulus: fmpz) -> fmpq_poly:
    if polynomial.denom().gcd(modulus) != 1:
        raise no_residue()
    inverse = pow(int(polynomial.denom()), -1, int(modulus))
    return fmpq_poly([c * inverse % modulus for c in polynomial.numer().coeffs()])
