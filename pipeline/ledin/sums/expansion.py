"""The stored text of binom(m,t)·c(t), for one m after another.

Changing long numbers from binary to decimal would take most of a large table's time. So whole numbers are
changed once, into limbs of twelve decimal digits, and then multiplied by m/(m−t) in that base, many numbers
side by side. The arrays hold 64-bit integers, and no entry passes 2·m·10^12.
"""

from collections.abc import Iterator, Sequence
from itertools import chain
from math import ceil, log10
from typing import TypeAlias

import numpy as np
from flint import fmpq, fmpz
from numpy.typing import NDArray

from ledin.algebra.numbers.exact import as_ratio
from ledin.errors import BuildError

Limbs: TypeAlias = NDArray[np.int64]  # a column for each number, with its highest limb first

_DIGITS = 12
_BASE = 10**_DIGITS
_POWERS = 10 ** np.arange(_DIGITS, dtype=np.int64)
_FOUR_DIGITS = np.array([b"%04d" % number for number in range(10_000)]).view(np.uint32)
_BLOCK = 500  # numbers side by side: enough to hide numpy's overhead, and few enough to stay in the cache


def coefficient_texts(c: Sequence[Sequence[fmpq]], degrees: range) -> Iterator[list[list[bytes]]]:
    """Yield, for each m, the coefficients binom(m,t)·c[i][t] of each polynomial as text, from n^0 up.

    Each m is made from the one before, so the last inherits any slip. Its text is compared with that of plain
    products before it is yielded, and BuildError is raised if they differ.

    >>> for (polynomial,) in coefficient_texts([[fmpq(0), fmpq(-5), fmpq(7)]], range(1, 3)):
    ...     print(b" ".join(polynomial).decode())
    -5/1 0/1
    7/1 -10/1 0/1
    """
    numbers = [(t, series[t]) for t in range(degrees.stop) for series in c]
    expand = _in_decimal if all(value.q == 1 for _, value in numbers) else _in_binary
    blocks = [expand(numbers[i : i + _BLOCK], degrees) for i in range(0, len(numbers), _BLOCK)]
    for m in degrees:
        texts = list(chain.from_iterable(map(next, blocks)))  # for t = 0 and each i, then for t = 1, up to m
        polynomials = [texts[i :: len(c)][::-1] for i in range(len(c))]
        if m == degrees[-1]:
            _check(polynomials, c, m)
        yield polynomials


def _check(polynomials: list[list[bytes]], c: Sequence[Sequence[fmpq]], m: int) -> None:
    for texts, series in zip(polynomials, c, strict=True):
        expected = [as_ratio(series[t] * fmpz.bin_uiui(m, t)).encode() for t in reversed(range(m + 1))]
        if texts != expected:
            raise BuildError(f"the digits of the row m = {m} are wrong, which is a bug in Ledin tables")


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
    digits = ceil(bits * log10(2))  # of the longest number, which is one of the last m
    length = (digits + 1) // _DIGITS + 1  # in limbs, with room for a sign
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
    """Return each column of limbs as text such as -50/1.

    All limbs are spelled into one buffer, the signs and the "/1" are put in, and each number is cut out.
    """
    length, count = limbs.shape
    text = _spelled(limbs)
    offsets = np.arange(count) * _DIGITS * (length + 1)
    slashes = offsets + _DIGITS * length
    starts = slashes - _digit_counts(limbs) - negative
    text[starts[negative]] = ord("-")
    text[slashes] = ord("/")
    text[slashes + 1] = ord("1")
    data = text.tobytes()
    stops = slashes + len("/1")
    return [data[start:stop] for start, stop in zip(starts.tolist(), stops.tolist(), strict=True)]


def _digit_counts(limbs: Limbs) -> Limbs:
    """Return the number of digits of each column, which is 1 for the number 0."""
    length, count = limbs.shape
    is_used = limbs != 0
    highest = np.where(is_used.any(axis=0), is_used.argmax(axis=0), length - 1)
    in_the_highest = np.maximum(_POWERS.searchsorted(limbs[highest, np.arange(count)], "right"), 1)
    counts: Limbs = in_the_highest + _DIGITS * (length - 1 - highest)
    return counts


def _spelled(limbs: Limbs) -> NDArray[np.uint8]:
    """Return the digits of one number after another, with leading zeros, and a limb of room after each."""
    rest = limbs.T.copy()
    count, length = rest.shape
    groups = np.empty((count, length + 1, _DIGITS // 4), np.uint32)  # each entry is four characters
    for place in (2, 1):
        higher = rest // 10_000
        rest -= higher * 10_000
        groups[:, :-1, place] = _FOUR_DIGITS.take(rest)
        rest = higher
    groups[:, :-1, 0] = _FOUR_DIGITS.take(rest)
    return groups.reshape(-1).view(np.uint8)
