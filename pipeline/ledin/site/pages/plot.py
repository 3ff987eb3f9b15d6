"""Points and ticks for the plots of constants and of periods. All of it is integer arithmetic."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ledin.tables.cell_text import ratio

_POINTS = 100
_WIDEST = 12  # times the last modulus, for a plain scale
_FINE = 40  # the digits of such a power give a logarithm in whole numbers
_LEFT, _RIGHT, _TOP, _BOTTOM = 58, 385, 12, 180  # in the units of the SVG's view box


@dataclass(frozen=True)
class Plot:
    points: str
    across: list[tuple[int, int]]  # each tick's place and value
    up: list[tuple[int, int]]
    last_m: int
    last_digits: int  # or the longest period, whose modulus is then `last_m`
    is_logarithmic: bool = False


class _Axes(NamedTuple):
    """The values at the ticks. The last of each is at the end of its axis."""

    across: range
    up: range

    def x(self, value: int) -> int:
        return _LEFT + (_RIGHT - _LEFT) * value // self.across[-1]

    def y(self, value: int, per_unit: int = 1) -> int:
        return _BOTTOM - (_BOTTOM - _TOP) * value // (self.up[-1] * per_unit)

    def ticks(self) -> tuple[list[tuple[int, int]], list[tuple[int, int]]]:
        return [(self.x(value), value) for value in self.across], [
            (self.y(value), value) for value in self.up
        ]


def growth(constants: Sequence[str]) -> Plot | None:
    """Return the plot of the digits before the point in C(m) against m, or None if C(m) does not grow."""
    degrees = [m for m, text in enumerate(constants) if text != "0/1"]
    if len(degrees) < 2:
        return None
    stride = len(degrees) // _POINTS + 1
    sampled = sorted({*degrees[::stride], degrees[-1]})
    digits = [len(str(abs(ratio(constants[m])).floor())) for m in sampled]
    axes = _Axes(_ticks(degrees[-1]), _ticks(max(digits)))
    points = " ".join(f"{axes.x(m)},{axes.y(length)}" for m, length in zip(sampled, digits, strict=True))
    return Plot(points, *axes.ticks(), sampled[-1], digits[-1])


def period_plot(periods: Sequence[int]) -> Plot:
    """Return the plot of each period against its modulus, from 1, as a dot.

    Where a few would dwarf the rest, their digits are plotted.
    """
    longest = max(periods)
    is_wide = longest > _WIDEST * len(periods)
    heights = [len(str(period**_FINE)) for period in periods] if is_wide else periods
    per_unit = _FINE if is_wide else 1
    highest = (max(heights) + per_unit - 1) // per_unit
    axes = _Axes(_ticks(len(periods)), _ticks(highest))
    dots = dict.fromkeys((axes.x(m), axes.y(height, per_unit)) for m, height in enumerate(heights, 1))
    path = "".join(f"M{x} {y}h0" for x, y in dots)
    return Plot(path, *axes.ticks(), periods.index(longest) + 1, longest, is_wide)


def _ticks(top: int) -> range:
    step = next(s for power in range(12) for s in (10**power, 2 * 10**power, 5 * 10**power) if 5 * s >= top)
    return range(0, top + step, step)
