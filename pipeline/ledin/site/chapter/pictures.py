"""The constants against their estimate, and the complex zeros of P2, as whole coordinates for an SVG."""

from typing import NamedTuple, cast

from flint import acb, arb, fmpq, fmpq_poly

Point = tuple[int, int]
LAST_M = 24
DEGREES = (10, 20, 30, 40, 50, 60)


class Picture(NamedTuple):
    across: list[tuple[int, int]]  # the place of each tick, and its value
    up: list[tuple[int, int]]
    dots: list[list[Point]]  # in series
    curve: list[Point]


def _whole(place: arb) -> int:
    return int((place + fmpq(1, 3)).mid().floor().unique_fmpz() or 0)


def growth(constants: list[fmpq]) -> Picture:
    """The logarithm of |C(m)|, and that of m!/(√5·(ln φ)^(m+1)) as a curve."""
    root = arb(5).sqrt()
    rate = ((1 + root) / 2).log()

    def place(m: fmpq, size: arb) -> Point:
        return _whole(arb(m) * 140 + 560), _whole(1800 - 50 * size.log() / arb(10).log())

    steps = [fmpq(j, 2) for j in range(2 * LAST_M + 1)]
    return Picture(
        [(560 + 140 * m, m) for m in range(0, LAST_M + 1, 4)],
        [(1800 - 50 * power, power) for power in range(0, 31, 10)],
        [[place(fmpq(m), arb(abs(constants[m]))) for m in range(LAST_M + 1)]],
        [place(m, arb(m + 1).gamma() / root / rate ** arb(m + 1)) for m in steps],
    )


def zeros(polynomials: list[fmpq_poly]) -> Picture:
    """Both axes have the same scale."""
    roots = [cast(list[tuple[acb, int]], polynomials[m].numer().complex_roots()) for m in DEGREES]
    return Picture(
        [(3000 + 20 * x, x) for x in range(-120, 41, 40)],
        [(1300 - 20 * y, y) for y in range(-60, 61, 30)],
        [sorted((_whole(3000 + 20 * z.real), _whole(1300 - 20 * z.imag)) for z, _ in one) for one in roots],
        [],
    )
