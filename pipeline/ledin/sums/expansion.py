"""The stored text of binom(m,t)·c(t), for one m after another.

Changing long numbers from binary to decimal would take most of a large table's time. So whole numbers are
changed once, into limbs of twelve decimal digits, and then multiplied by m/(m−t) in that base, many numbers
side by side. The arrays hold 64-bit integers, and no entry passes 2·m·10^12.
"""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import TypeAlias

import numpy as np
from flint import fmpq, fmpz
from numpy.typing import NDArray

from ledin.algebra.numbers.exact import as_ratio

Limbs: TypeAlias = NDArray[np.int64]  # a column for each number, with its highest limb first

_DIGITS = 12
_BASE = 10**_DIGITS
_POWERS = 10 ** np.arange(_DIGITS, dtype=np.int64)
_FOUR_DIGITS = np.array([b"%04d" % number for number in range(10_000)]).view(np.uint32)
_BLOCK = 500  # numbers side by side: enough to hide numpy's overhead, and few enough to stay in the cache


def binomial_multiples(c: Sequence[Sequence[fmpq]], degrees: range) -> Iterator[list[bytes]]:
    """For each m in `degrees`, binom(m,t)·c[i][t] as ratios: for t = 0 and each i, then for t = 1, up to m.

    >>> for row in binomial_multiples([[fmpq(0), fmpq(-5), fmpq(7)]], range(1, 3)):
    ...     print(b" ".join(row).decode())
    0/1 -5/1
    0/1 -10/1 7/1
    """
    numbers = [(t, series[t]) for t in range(degrees.stop) for series in c]
    expand = _in_decimal if all(value.q == 1 for _, value in numbers) else _in_binary
    blocks = [expand(numbers[i : i + _BLOCK], degrees) for i in range(0, len(numbers), _BLOCK)]
    for _ in degrees:
        yield list(chain.from_iterable(map(next, blocks)))


def _in_binary(numbers: list[tuple[int, fmpq]], degrees: range) -> Iterator[list[bytes]]:
    """Fractions stay in binary, where the common divisors of lowest terms are cheap."""
    values = [value * fmpz.bin_uiui(max(degrees.start, t), t) for t, value in numbers]
    for m in degrees:
        yield [as_ratio(value).encode() for (t, _), value in zip(numbers, values, strict=True) if t <= m]
        for i, (t, _) in enumerate(numbers):
            if t <= m:
                values[i] *= fmpq(m + 1, m + 1 - t)


def _in_decimal(numbers: list[tuple[int, fmpq]], degrees: range) -> Iterator[list[bytes]]:
    bits = max(value.p.bit_length() + fmpz.bin_uiui(degrees[-1], t).bit_length() for t, value in numbers)
    length = (bits * 30103 // 100_000 + 1) // _DIGITS + 1  # for the last m, with room for a sign
    limbs = _limbs([abs(value.p) * fmpz.bin_uiui(max(degrees.start, t), t) for t, value in numbers], length)
    ts = np.array([t for t, _ in numbers], np.int64)
    negative = np.array([value < 0 for _, value in numbers])
    for m in degrees:
        count = ts.searchsorted(m, "right")
        highest = limbs[:, :count].any(axis=1).argmax()
        used = limbs[max(highest - 2, 0) :]  # with a limb to grow into, and one for a sign
        if (growing := ts.searchsorted(m)) and m > degrees.start:
            _scale(used[:, :growing], m, m - ts[:growing])
        yield _ratios(used[:, :count], negative[:count]) if count else []


def _limbs(values: list[fmpz], length: int) -> Limbs:
    text = "".join([str(value).zfill(_DIGITS * length) for value in values]).encode()
    digits = np.frombuffer(text, np.uint8).reshape(len(values), length, _DIGITS) - ord("0")
    return np.ascontiguousarray((digits @ _POWERS[::-1]).T)


def _scale(limbs: Limbs, factor: int, divisors: Limbs) -> None:
    """Multiplies in place, divides by long division, which must come out even, and then carries."""
    limbs *= factor
    remainders, bases = np.zeros_like(divisors), np.full_like(divisors, _BASE)
    for row in limbs:
        remainders *= bases
        remainders += row
        np.divmod(remainders, divisors, out=(row, remainders))
    while limbs[1:].max(initial=0) >= _BASE:
        carries = limbs[1:] // _BASE
        limbs[:-1] += carries
        limbs[1:] -= carries * _BASE


def _ratios(limbs: Limbs, negative: NDArray[np.bool_]) -> list[bytes]:
    rest = limbs.T.copy()
    count, length = rest.shape
    first = np.where(rest.any(axis=1), (rest != 0).argmax(axis=1), length - 1)
    leading_digits = np.maximum(_POWERS.searchsorted(rest[np.arange(count), first], "right"), 1)

    groups = np.empty((count, length + 1, 3), np.uint32)  # each number's digits, and then room for "/1"
    for place in (2, 1):
        higher = rest // 10_000
        rest -= higher * 10_000
        groups[:, :-1, place], rest = _FOUR_DIGITS.take(rest), higher
    groups[:, :-1, 0] = _FOUR_DIGITS.take(rest)

    text = groups.reshape(-1).view(np.uint8)
    offsets = np.arange(count) * _DIGITS * (length + 1)
    starts, slashes = offsets + _DIGITS * (first + 1) - leading_digits - negative, offsets + _DIGITS * length
    text[starts[negative]], text[slashes], text[slashes + 1] = b"-/1"
    data = text.tobytes()
    return [data[start:stop] for start, stop in zip(starts.tolist(), (slashes + 2).tolist(), strict=True)]
