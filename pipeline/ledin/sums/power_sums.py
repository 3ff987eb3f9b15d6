"""Σ(k=1..n) x^k·w(hk+r)^s modulo a prime, for second order. The cost grows with s, and with log h and log n.

In the field of p² elements, w(j) = A·α^j + B·β^j, so the binomial theorem leaves s + 1 geometric series.
If α = β there, w(j) = (A + B·j)·α^j, and the sum is t^n·P(n) − P(0) for a polynomial P that s + 2 values fix.
"""

from flint import fmpz, fq_default, fq_default_ctx, fq_default_poly_ctx

from ledin.algebra.numbers.exact import parts
from ledin.errors import InputError, no_residue
from ledin.sums import limits
from ledin.sums.summand import Summand

MAX_POWER = 200_000


def is_needed(g: Summand) -> bool:
    """Whether a closed form would be past a limit."""
    try:
        limits.check_form(g, 0)
    except InputError:
        return True
    return False


def applies(g: Summand, modulus: int | None) -> bool:
    is_prime = modulus is not None and fmpz(modulus).is_probable_prime() and fmpz(modulus).is_prime()
    return bool(is_prime) and g.w.is_horadam and not g.is_complex and g.s <= MAX_POWER


def power_sum(g: Summand, n: int, prime: int) -> int:
    """
    >>> from flint import fmpq
    >>> from ledin.algebra.recurrences.recurrence import Recurrence
    >>> power_sum(Summand(Recurrence.horadam(*map(fmpq, (0, 1, 1, -1))), s=3), 4, 101)  # 1 + 1 + 8 + 27
    37
    """
    field = fq_default_ctx(prime, 2, fq_type="FQ")
    values = [parts(value)[0] for value in (*g.w.initial, *g.w.pq, g.x)]
    is_backward = n and min(g.h + g.r, g.h * n + g.r) < 0
    if any(value.q % prime == 0 for value in values) or (is_backward and values[3].p % prime == 0):
        raise no_residue()
    a, b, p, q, x = (field(value.p) / field(value.q) for value in values)
    if q.is_zero():  # w(j) = b·p^(j−1) but for j = 0, so a term with an index 0 or 1 is added by itself
        total = _with_a_zero_root(field, (a, b, p, x), g, n)
    else:
        z = fq_default_poly_ctx(field).gen()
        (alpha, _), *other = (z * z - z * p + q).roots()
        if other:
            beta = other[0][0]
            A = (b - a * beta) / (alpha - beta)
            first = (A * alpha ** (g.h + g.r), (a - A) * beta ** (g.h + g.r))
            total = x * _binomial_series(field, first, (alpha**g.h, beta**g.h), x, g.s, n)
        else:
            slope = b / alpha - a
            line, t = (a + slope * g.r, slope * g.h), x * alpha ** (g.h * g.s)
            total = alpha ** (g.r * g.s) * _weighted_powers(field, line, t, g.s, n)
    return int(total.to_list()[0])


Pair = tuple[fq_default, fq_default]


def _geometric(field: fq_default_ctx, t: fq_default, t_to_n: fq_default, n: int) -> fq_default:
    """1 + t + … + t^(n−1)."""
    return field(n) if t.is_one() else (t_to_n - 1) / (t - 1)


def _binomial_series(
    field: fq_default_ctx, first: Pair, ratios: Pair, x: fq_default, s: int, n: int
) -> fq_default:
    """Σ(i<n) x^i·(A·α^i + B·β^i)^s, by Horner's rule in A. A binomial is kept as a unit and a power of p."""
    (A, B), (alpha, beta), prime = first, ratios, int(field.prime())
    t, step = x * alpha**s, beta / alpha
    t_to_n, step_to_n, B_to_j, total, unit, zeros = t**n, step**n, field.one(), field.zero(), 1, 0
    for j in range(s + 1):
        total = total * A + (0 if zeros else unit) * B_to_j * _geometric(field, t, t_to_n, n)
        t, t_to_n, B_to_j, above, below = t * step, t_to_n * step_to_n, B_to_j * B, max(s - j, 1), j + 1
        while above % prime == 0:
            above, zeros = above // prime, zeros + 1
        while below % prime == 0:
            below, zeros = below // prime, zeros - 1
        unit = unit * above * pow(below, -1, prime) % prime
    return total


def _weighted_powers(field: fq_default_ctx, line: Pair, t: fq_default, s: int, n: int) -> fq_default:
    """Σ(k=1..n) (A + B·k)^s·t^k."""
    prime = int(field.prime())
    sums, weight = [field.zero()], field.one()
    for k in range(1, min(prime, s + 2) + 1):
        weight *= t
        sums.append(sums[-1] + (line[0] + line[1] * k) ** s * weight)
    if prime <= s + 2:  # the polynomial has the period p, and t^p = t
        periods, rest = divmod(n, prime)
        return sums[prime] * _geometric(field, t, t**periods, periods) + t**periods * sums[rest]
    if t.is_zero():
        return t
    if t.is_one():
        return _interpolated(field, sums, n)
    # P(k) = (sums[k] + P(0))/t^k has degree s, so its difference of order s + 1 vanishes. That gives P(0).
    scales, scale = [], field.one()
    for _ in range(s + 2):
        scales.append(scale)
        scale /= t
    signed, difference = field.one(), field.zero()
    for k in range(s + 2):
        difference += signed * sums[k] * scales[k]
        signed *= field(k - s - 1) / (k + 1)
    start = -difference / (1 - 1 / t) ** (s + 1)
    return t**n * _interpolated(field, [(sums[k] + start) * scales[k] for k in range(s + 2)], n) - start


def _interpolated(field: fq_default_ctx, values: list[fq_default], n: int) -> fq_default:
    """Lagrange's formula for the points 0, 1, …."""
    last, point = len(values) - 1, n % int(field.prime())
    if point <= last:
        return values[point]
    weight, total = field.one(), field.zero()
    for j in range(1, last + 1):
        weight *= field(point - j) / -j
    for k, value in enumerate(values):
        total += weight * value
        if k < last:
            weight *= field((point - k) * (k - last)) / ((point - k - 1) * (k + 1))
    return total


def _with_a_zero_root(
    field: fq_default_ctx, values: tuple[fq_default, ...], g: Summand, n: int
) -> fq_default:
    a, b, p, x = values

    def term(k: int) -> fq_default:
        index = g.h * k + g.r
        return x**k * (b * p ** (index - 1) if index else a) ** g.s

    if n <= 4:
        return sum(map(term, range(1, n + 1)), field.zero())
    t = x * p ** (g.h * g.s) if not p.is_zero() or not g.h else field.zero()
    middle = term(3) * _geometric(field, t, t ** (n - 4), n - 4)
    return sum(map(term, (1, 2, n - 1, n)), middle)
