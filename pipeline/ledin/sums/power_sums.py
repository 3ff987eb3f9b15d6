"""Σ(k=1..n) x^k·w(hk+r)^s modulo a prime, for second order. The cost grows with s, and with log h and log n.

In the field of p² elements, w(j) = A·α^j + B·β^j, so the binomial theorem leaves s + 1 geometric series.
If α = β there, w(j) = (A + B·j)·α^j, and the sum is t^n·P(n) − P(0) for a polynomial P that s + 2 values fix.
"""

from collections.abc import Iterator

from flint import fmpz, fq_default, fq_default_ctx, fq_default_poly_ctx

from ledin.algebra.numbers.exact import real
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
    """Return Σ(k=1..n) g(k) modulo the prime. Raises InputError if a term has no residue.

    >>> from flint import fmpq
    >>> from ledin.algebra.recurrences.recurrence import Recurrence
    >>> power_sum(Summand(Recurrence.horadam(*map(fmpq, (0, 1, 1, -1))), s=3), 4, 101)  # 1 + 1 + 8 + 27
    37
    """
    field = fq_default_ctx(prime, 2, fq_type="FQ")
    values = [real(value) for value in (*g.w.initial, *g.w.pq, g.x)]
    if any(value.q % prime == 0 for value in values):
        raise no_residue()
    a, b, p, q, x = (field(value.p) / field(value.q) for value in values)
    if not q.is_zero():
        total = _by_the_roots(field, (a, b, p, q, x), g, n)
    elif n and min(g.h + g.r, g.h * n + g.r) < 0:  # a term before w(0) needs a division by q
        raise no_residue()
    else:  # w(j) = b·p^(j−1) but for j = 0, so a term with an index 0 or 1 is added by itself
        total = _with_a_zero_root(field, (a, b, p, x), g, n)
    return int(total.to_list()[0])


def _by_the_roots(field: fq_default_ctx, values: tuple[fq_default, ...], g: Summand, n: int) -> fq_default:
    a, b, p, q, x = values
    z = fq_default_poly_ctx(field).gen()
    alpha, *other = (root for root, _ in (z * z - z * p + q).roots())
    if other:
        (beta,) = other
        A = (b - a * beta) / (alpha - beta)
        first = (A * alpha ** (g.h + g.r), (a - A) * beta ** (g.h + g.r))
        return x * _binomial_series(field, first, (alpha**g.h, beta**g.h), x, g.s, n)
    slope = b / alpha - a
    line = (a + slope * g.r, slope * g.h)
    return alpha ** (g.r * g.s) * _weighted_powers(field, line, x * alpha ** (g.h * g.s), g.s, n)


Pair = tuple[fq_default, fq_default]


def _geometric(field: fq_default_ctx, t: fq_default, t_to_n: fq_default, n: int) -> fq_default:
    """1 + t + … + t^(n−1)."""
    return field(n) if t.is_one() else (t_to_n - 1) / (t - 1)


def _binomial_series(
    field: fq_default_ctx, first: Pair, ratios: Pair, x: fq_default, s: int, n: int
) -> fq_default:
    """Return Σ(i<n) x^i·(A·α^i + B·β^i)^s, by the binomial theorem and Horner's rule in A."""
    A, B = first
    alpha, beta = ratios
    t = x * alpha**s  # the ratio of the geometric series number j
    step = beta / alpha
    t_to_n = t**n
    step_to_n = step**n
    B_to_j = field.one()
    total = field.zero()
    for binomial in _binomials(s, int(field.prime())):
        total = total * A + binomial * B_to_j * _geometric(field, t, t_to_n, n)
        t *= step
        t_to_n *= step_to_n
        B_to_j *= B
    return total


def _binomials(s: int, prime: int) -> Iterator[int]:
    """Yield binom(s,j) modulo the prime for j = 0..s. Each is kept as a unit and a power of the prime."""
    unit = 1
    exponent = 0
    for j in range(s + 1):
        yield 0 if exponent else unit
        above, below = max(s - j, 1), j + 1
        while above % prime == 0:
            above //= prime
            exponent += 1
        while below % prime == 0:
            below //= prime
            exponent -= 1
        unit = unit * above * pow(below, -1, prime) % prime


def _weighted_powers(field: fq_default_ctx, line: Pair, t: fq_default, s: int, n: int) -> fq_default:
    """Return Σ(k=1..n) (A + B·k)^s·t^k, from its first s + 2 values."""
    prime = int(field.prime())
    A, B = line
    sums = [field.zero()]
    weight = field.one()
    for k in range(1, min(prime, s + 2) + 1):
        weight *= t
        sums.append(sums[-1] + (A + B * k) ** s * weight)
    if prime <= s + 2:  # the polynomial has the period p, and t^p = t
        periods, rest = divmod(n, prime)
        return sums[prime] * _geometric(field, t, t**periods, periods) + t**periods * sums[rest]
    if t.is_zero():
        return t
    if t.is_one():
        return _interpolated(field, sums, n)
    return _telescoped(field, sums[: s + 2], t, n)


def _telescoped(field: fq_default_ctx, sums: list[fq_default], t: fq_default, n: int) -> fq_default:
    """Return t^n·P(n) − P(0), for the polynomial P of degree s that gives these s + 2 first sums.

    P(k) = (sums[k] + P(0))/t^k, and its difference of order s + 1 vanishes. That gives P(0).
    """
    order = len(sums) - 1
    scales = [field.one()]
    for _ in range(order):
        scales.append(scales[-1] / t)
    signed_binomial = field.one()
    difference = field.zero()
    for k, (value, scale) in enumerate(zip(sums, scales, strict=True)):
        difference += signed_binomial * value * scale
        signed_binomial *= field(k - order) / (k + 1)
    at_zero = -difference / (1 - 1 / t) ** order
    values = [(value + at_zero) * scale for value, scale in zip(sums, scales, strict=True)]
    return t**n * _interpolated(field, values, n) - at_zero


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
