"""The value of a sum at n, exact or modulo a number, and its limit. The cost grows with log n.

The summand (or its real and its imaginary part) obeys a shortest recurrence of its own, and the closed
form is taken for that one. Its roots are just those that show in the sum, so they decide convergence.
By Fatou's lemma its coefficients are integers when the summand is, so no modulus is shut out.
"""

from math import log10

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz

from ledin.algebra.numbers.exact import ZERO, Number, real
from ledin.algebra.numbers.gaussian import from_parts
from ledin.algebra.recurrences.euclid import roots_inside_unit_circle
from ledin.algebra.recurrences.modular import residues, z_power
from ledin.algebra.recurrences.recurrence import Recurrence
from ledin.errors import InputError, no_residue
from ledin.sums.limits import check_value_size
from ledin.sums.solver import closed_form
from ledin.sums.summand import Summand

_z = fmpq_poly([0, 1])
# The growth of a sequence is measured on a power of z at least this long, and this many times its order.
_MEASURED_BITS = 4096
_MEASURED_ORDERS = 8


def finite_sum(summand: Summand, f: fmpq_poly, n: int, modulus: int | None = None) -> Number:
    """Σ(k=1..n) f(k)·summand(k); with a modulus, its least residue."""
    recurrences = _shortest_recurrences(summand, f)
    if modulus is None:
        for g in filter(None, recurrences):
            check_value_size(_digits_per_step(g, n) * n, g.order)
    return from_parts(*(_value(g, f, n, modulus) if g else ZERO for g in recurrences))


def infinite_sum(summand: Summand, f: fmpq_poly) -> Number:
    """Σ(k≥1) f(k)·summand(k), which is the constant of the form when all the rest dies away."""
    recurrences = _shortest_recurrences(summand, f)
    if not all(roots_inside_unit_circle([*_characteristic(g).coeffs()[::-1]]) for g in recurrences if g):
        raise InputError("the infinite sum diverges, as its terms do not tend to 0; try a smaller weight")
    return from_parts(*(real(closed_form(Summand(g), f).constant) if g else ZERO for g in recurrences))


def _shortest_recurrences(summand: Summand, f: fmpq_poly) -> list[Recurrence | None]:
    """Return the shortest recurrence of the summand's real part and of any imaginary one, or None for 0."""
    return [_shortest_recurrence(summand.B, column) if f else None for column in summand.columns]


def _shortest_recurrence(B: fmpq_mat, column: fmpq_mat) -> Recurrence | None:
    """Return that of e·B^k·column, from its generating function in lowest terms."""
    terms = []
    for _ in range(B.nrows()):
        terms.append(column[0, 0])
        column = B * column
    denominator = fmpq_poly(B.charpoly().coeffs()[::-1])
    numerator = denominator.mul_low(fmpq_poly(terms), len(terms))
    if not numerator:
        return None
    shortest = denominator // denominator.gcd(numerator)
    _, *coefficients = (shortest / -shortest[0]).coeffs()
    return Recurrence(tuple(coefficients), tuple(terms[: len(coefficients)]))


def _characteristic(g: Recurrence) -> fmpq_poly:
    return fmpq_poly([*(-real(c) for c in reversed(g.coefficients)), 1])


def _value(g: Recurrence, f: fmpq_poly, n: int, modulus: int | None) -> fmpq:
    """Return Σ(k=1..n) f(k)·g(k), which is P(n)·(g(n), …, g(n+d−1)) + C.

    With ρ = z^n modulo the recurrence, g(n+i) = Σ(j) ρ[j]·g(j+i). So the sum is Σ(j) ρ[j]·weights[j] + C.
    """
    form = closed_form(Summand(g), f)
    terms = [real(term) for term in g.terms(2 * g.order)]
    row = [P(n) for P in form.P]
    weights = [sum((P * terms[i + j] for i, P in enumerate(row)), ZERO) for j in range(g.order)]
    constant = real(form.constant)
    if modulus is not None:
        return _residue(g, n, fmpq_poly([*weights, constant]), modulus)
    rho = z_power(n, _characteristic(g))
    return sum((weights[j] * rho[j] for j in range(g.order)), constant)


def _residue(g: Recurrence, n: int, weights: fmpq_poly, modulus: int) -> fmpq:
    """Return the same modulo a number. The last of `weights` is C.

    What their denominators share with the modulus is cleared. The work is done modulo that much more, and the
    result is divided by it.
    """
    denominator = weights.denom()
    shared = denominator.gcd(pow(fmpz(modulus), denominator.bit_length(), denominator))
    wide = modulus * shared
    leading = _z**g.order
    rho = z_power(n, leading + residues(_characteristic(g) - leading, wide), wide)
    cleared = residues(weights * shared, wide)
    total = sum((cleared[j] * rho[j] for j in range(g.order)), cleared[g.order]).p % wide
    if total % shared:
        raise no_residue()
    return fmpq(total // shared)


def _digits_per_step(g: Recurrence, n: int) -> float:
    """Return how fast the terms lengthen, as measured on a small power. With roots of unity they do not."""
    characteristic = _characteristic(g)
    if all(factor.numer().is_cyclotomic() for factor, _ in characteristic.factor()[1]):
        return 0
    steps = g.order
    power = _z**steps % characteristic
    bits = 0
    while bits < _MEASURED_BITS or steps < _MEASURED_ORDERS * g.order:
        if steps >= n:
            return 0
        steps *= 2
        power = power * power % characteristic
        bits = power.numer().height_bits() + power.denom().bit_length()
    return log10(2) * bits / steps
