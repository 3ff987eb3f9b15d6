"""Points and ticks for the plots of constants and of periods. All of it is integer arithmetic."""

from collections.abc import Sequence
from dataclasses import dataclass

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


def growth(constants: Sequence[str]) -> Plot | None:
    """The digits before the point in C(m), against m. None when there is no growth to draw."""
    degrees = [m for m, text in enumerate(constants) if text != "0/1"]
    if len(degrees) < 2:
        return None
    sampled = sorted({*degrees[:: len(degrees) // _POINTS + 1], degrees[-1]})
    digits = [len(str(abs(ratio(constants[m])).floor())) for m in sampled]
    across, up = _ticks(degrees[-1]), _ticks(max(digits))

    def x(m: int) -> int:
        return _LEFT + (_RIGHT - _LEFT) * m // across[-1]

    def y(length: int) -> int:
        return _BOTTOM - (_BOTTOM - _TOP) * length // up[-1]

    points = " ".join(f"{x(m)},{y(length)}" for m, length in zip(sampled, digits, strict=True))
    return Plot(points, [(x(m), m) for m in across], [(y(n), n) for n in up], sampled[-1], digits[-1])


def period_plot(periods: Sequence[int]) -> Plot:
    """Each period against its modulus, from 1, as a dot.

    Where a few would dwarf the rest, their digits are plotted.
    """
    is_wide = max(periods) > _WIDEST * len(periods)
    heights = [len(str(period**_FINE)) for period in periods] if is_wide else list(periods)
    across, up = _ticks(len(periods)), _ticks(-(-max(heights) // _FINE) if is_wide else max(heights))
    top = up[-1] * (_FINE if is_wide else 1)
    dots = dict.fromkeys(
        (_LEFT + (_RIGHT - _LEFT) * m // across[-1], _BOTTOM - (_BOTTOM - _TOP) * height // top)
        for m, height in enumerate(heights, 1)
    )
    return Plot(
        "".join(f"M{x} {y}h0" for x, y in dots),
        [(_LEFT + (_RIGHT - _LEFT) * m // across[-1], m) for m in across],
        [(_BOTTOM - (_BOTTOM - _TOP) * tick // up[-1], tick) for tick in up],
        periods.index(max(periods)) + 1,
        max(periods),
        is_wide,
    )


def _ticks(top: int) -> range:
    step = next(s for power in range(12) for s in (10**power, 2 * 10**power, 5 * 10**power) if 5 * s >= top)
    return range(0, top + step, step)
