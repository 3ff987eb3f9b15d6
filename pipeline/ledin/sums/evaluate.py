"""The value of a sum at n, exact or modulo a number, and its limit. The cost grows with log n.

The summand (or its real and its imaginary part) obeys a shortest recurrence of its own, and the closed
form is taken for that one. Its roots are just those that show in the sum, so they decide convergence.
By Fatou's lemma its coefficients are integers when the summand is, so no modulus is shut out.
"""

from flint import fmpq, fmpq_poly, fmpz

from ledin.algebra.numbers.exact import ZERO, Number, from_parts, parts
from ledin.algebra.recurrences.euclid import roots_inside_unit_circle
from ledin.algebra.recurrences.modular import residues, z_power
from ledin.algebra.recurrences.recurrence import Recurrence
from ledin.errors import InputError, no_residue
from ledin.sums.limits import check_value_size
from ledin.sums.solver import closed_form
from ledin.sums.summand import Summand

_z = fmpq_poly([0, 1])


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
    return from_parts(*(parts(closed_form(Summand(g), f).constant)[0] if g else ZERO for g in recurrences))


def _shortest_recurrences(summand: Summand, f: fmpq_poly) -> list[Recurrence | None]:
    """One for each part of the summand, from its generating function in lowest terms; None for 0."""
    B = summand.B
    denominator = fmpq_poly(B.charpoly().coeffs()[::-1])
    found: list[Recurrence | None] = []
    for column in summand.columns:
        terms = []
        for _ in range(B.nrows()):
            terms.append(column[0, 0])
            column = B * column
        numerator = denominator.mul_low(fmpq_poly(terms), len(terms))
        shortest = denominator // denominator.gcd(numerator)
        coefficients = tuple((shortest / -shortest[0]).coeffs()[1:])
        found.append(Recurrence(coefficients, tuple(terms[: len(coefficients)])) if numerator and f else None)
    return found


def _characteristic(g: Recurrence) -> fmpq_poly:
    return fmpq_poly([*(-parts(c)[0] for c in reversed(g.coefficients)), 1])


def _value(g: Recurrence, f: fmpq_poly, n: int, modulus: int | None) -> fmpq:
    """P(n)·(g(n), …, g(n+d−1)) + C, where g(n+i) = Σ(j) ρ[j]·g(j+i) and ρ = z^n modulo the recurrence."""
    form = closed_form(Summand(g), f)
    terms = [parts(term)[0] for term in g.terms(2 * g.order)]
    row = [P(n) for P in form.P]
    weights = [sum((P * terms[i + j] for i, P in enumerate(row)), ZERO) for j in range(g.order)]
    weights.append(parts(form.constant)[0])
    if modulus is None:
        rho = z_power(n, _characteristic(g))
        return sum((weights[j] * rho[j] for j in range(g.order)), weights[-1])
    # Clear what the denominators share with the modulus, work modulo so much more, and divide at the end.
    denominator = fmpq_poly(weights).denom()
    shared = denominator.gcd(pow(fmpz(modulus), denominator.bit_length(), denominator))
    wide = modulus * shared
    leading = _z**g.order
    rho = z_power(n, leading + residues(_characteristic(g) - leading, wide), wide)
    cleared = residues(fmpq_poly(weights) * shared, wide)
    total = sum((cleared[j] * rho[j] for j in range(g.order)), cleared[g.order]).p % wide
    if total % shared:
        raise no_residue()
    return fmpq(total // shared)


def _digits_per_step(g: Recurrence, n: int) -> float:
    """How fast the terms lengthen, as measured on a small power. With roots of unity alone they do not."""
    characteristic = _characteristic(g)
    if all(factor.numer().is_cyclotomic() for factor, _ in characteristic.factor()[1]):
        return 0
    steps, power, bits = g.order, _z**g.order % characteristic, 0
    while bits < 4096 or steps < 8 * g.order:
        if steps >= n:
            return 0
        steps, power = 2 * steps, power * power % characteristic
        bits = power.numer().height_bits() + power.denom().bit_length()
    return 0.30103 * bits / steps
