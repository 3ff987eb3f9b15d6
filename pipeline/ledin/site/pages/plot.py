"""Points and ticks for the plot of how constants grow. All of it is integer arithmetic."""

from collections.abc import Sequence
from dataclasses import dataclass

from ledin.tables.cell_text import ratio

_POINTS = 100
_LEFT, _RIGHT, _TOP, _BOTTOM = 58, 385, 12, 180  # in the units of the SVG's view box


@dataclass(frozen=True)
class Plot:
    points: str
    across: list[tuple[int, int]]  # each tick's place and value
    up: list[tuple[int, int]]
    last_m: int
    last_digits: int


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


def _ticks(top: int) -> range:
    step = next(s for power in range(12) for s in (10**power, 2 * 10**power, 5 * 10**power) if 5 * s >= top)
    return range(0, top + step, step)
