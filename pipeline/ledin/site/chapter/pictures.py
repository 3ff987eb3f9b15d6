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


class _Axis(NamedTuple):
    """Where the value 0 is in the SVG, and how far one unit goes. In an SVG, y runs downwards."""

    origin: int
    unit: int

    def place(self, value: arb) -> int:
        return _whole(self.origin + self.unit * value)

    def ticks(self, values: range) -> list[tuple[int, int]]:
        return [(self.origin + self.unit * value, value) for value in values]


def growth(constants: list[fmpq]) -> Picture:
    """Return the logarithm of |C(m)| as dots, and that of m!/(√5·(ln φ)^(m+1)) as a curve."""
    across = _Axis(origin=560, unit=140)
    up = _Axis(origin=1800, unit=-50)
    root = arb(5).sqrt()
    rate = ((1 + root) / 2).log()

    def place(m: fmpq, size: arb) -> Point:
        return across.place(arb(m)), up.place(size.log() / arb(10).log())

    halves = [fmpq(j, 2) for j in range(2 * LAST_M + 1)]
    dots = [place(fmpq(m), arb(abs(constants[m]))) for m in range(LAST_M + 1)]
    curve = [place(m, arb(m + 1).gamma() / root / rate ** arb(m + 1)) for m in halves]
    return Picture(across.ticks(range(0, LAST_M + 1, 4)), up.ticks(range(0, 31, 10)), [dots], curve)


def zeros(polynomials: list[fmpq_poly]) -> Picture:
    """Return the complex zeros for each m in DEGREES. Both axes have the same scale."""
    across = _Axis(origin=3000, unit=20)
    up = _Axis(origin=1300, unit=-20)
    roots = [cast(list[tuple[acb, int]], polynomials[m].numer().complex_roots()) for m in DEGREES]
    dots = [sorted((across.place(z.real), up.place(z.imag)) for z, _ in one) for one in roots]
    return Picture(across.ticks(range(-120, 41, 40)), up.ticks(range(-60, 61, 30)), dots, [])
