"""Chooses the columns of a table in LaTeX, from estimates of their widths in halves of an em."""

from collections.abc import Iterable
from math import fsum
from typing import NamedTuple

from ledin.errors import InputError
from ledin.printed.headings import Heading
from ledin.printed.parts import Cell, Line, Part, panels, within
from ledin.printed.widths import heading_width, widest_piece, width

BETWEEN_COLUMNS = 2.4
_NARROWER_GAPS = (1.6, 1.0)  # between columns of numbers, where that saves a panel
_PAGE_LINES = 35
_MOST_LINES = 4  # of a cell, beyond which the parts of a row read better below each other
_UNUSED = 0.8  # the part of a ragged line that its terms fill
# A share of what the line leaves after the other columns, in thousandths.
_RAGGED = (
    r">{\raggedright\arraybackslash\lineskip=0.8ex\lineskiplimit=0.6ex}"
    r"p{\dimexpr(\linewidth-%.1fem)*%d/1000\relax}"
)


class Panel(NamedTuple):
    """Columns that stand side by side."""

    headings: list[Heading]
    lines: list[Line]
    columns: list[str]  # as the environment takes them, with that of m
    rooms: list[float]  # the least width of each
    between: float  # the gap between two
    are_ragged: list[bool]  # for each, whether its cells may have several lines


class _Need(NamedTuple):
    """What one column needs."""

    whole: float  # for each cell to stand on one line
    least: float  # for the widest piece that cannot break
    fair: float  # for no cell to have too many lines

    @property
    def tight(self) -> float:
        """What it needs for no cell to be longer than a page."""
        return max(self.least, self.whole / _PAGE_LINES / _UNUSED)


def laid_out(part: Part, lines: list[Line], room: float, at_any_cost: bool) -> list[Panel]:
    """Return the part's panels, or none if its rows are too long for columns.

    `at_any_cost`, a cell may have as many lines as a page, and columns that have no room go on below.
    """
    room -= key_width(lines[-1].m)
    if not (at_any_cost or part.has_panels) and _is_far_too_long(lines[-1], room):
        return []
    columns = zip(*(line.cells for line in lines), strict=True)
    needs = [_need(heading, cells) for heading, cells in zip(part.headings, columns, strict=True)]
    between = BETWEEN_COLUMNS
    runs = [range(len(needs))]
    if part.has_panels:
        ways = {gap: panels([need.whole + gap for need in needs], room) for gap in (between, *_NARROWER_GAPS)}
        between = min(ways, key=lambda gap: len(ways[gap]))
        runs = ways[between]
    elif at_any_cost:
        runs = panels([need.tight + between for need in needs], room)
    if not at_any_cost and any(_total((needs[i].fair for i in run), between) > room for run in runs):
        return []
    if any(need.whole / _UNUSED > _PAGE_LINES * room for need in needs):
        raise InputError("a cell is longer than a page, and no page breaks in a column: use --layout stacked")
    return [_panel(part, lines, run, needs, room, between) for run in runs]


def key_width(last_m: int) -> float:
    """Return the width of the column of m."""
    return max(len(str(last_m)), 1.8)


def _is_far_too_long(line: Line, room: float) -> bool:
    """Return whether one row rules columns out, so that the others need not be measured."""
    return fsum(cell.width for cell in line.cells if cell) > _MOST_LINES * room


def _total(widths: Iterable[float], between: float) -> float:
    return fsum(size + between for size in widths)


def _need(heading: Heading, cells: Iterable[Cell | None]) -> _Need:
    shown = [cell for cell in cells if cell]
    title = heading_width(heading)
    whole = max(title, *(cell.width for cell in shown))
    opened = [cell.opened for cell in shown]
    least = min(whole, max(title, *map(widest_piece, opened)))
    if heading.holds_numbers:  # a number is not broken to make room for its neighbours
        return _Need(whole, least, whole)
    spread = max(map(width, opened)) / _MOST_LINES / _UNUSED
    return _Need(whole, least, min(whole, max(least, spread)))


def _panel(
    part: Part, lines: list[Line], run: range, all_needs: list[_Need], room: float, between: float
) -> Panel:
    """Return these columns at their natural widths, or if that is too wide, with the long ones ragged."""
    headings = part.headings[run.start : run.stop]
    needs = all_needs[run.start : run.stop]
    columns = ["r" if heading.holds_numbers else "l" for heading in headings]
    wholes = [need.whole for need in needs]
    if _total(wholes, between) <= room:
        return Panel(headings, within(lines, run), ["r", *columns], wholes, between, [False] * len(needs))
    rooms = _shared(needs, room - between * len(needs))
    ragged = [i for i, need in enumerate(needs) if rooms[i] < need.whole]
    shared = fsum(rooms[i] for i in ragged)
    taken = key_width(lines[-1].m) + _total(rooms, between) - shared
    for i in ragged:
        columns[i] = _RAGGED % (taken / 2, 1000 * rooms[i] / shared)
    are_ragged = [i in ragged for i in range(len(needs))]
    return Panel(headings, within(lines, run), ["r", *columns], rooms, between, are_ragged)


def _shared(needs: list[_Need], room: float) -> list[float]:
    """Return a width for each column: what it needs, and of the spare room a share by what it still lacks."""
    floors = [need.fair for need in needs]
    if fsum(floors) > room:
        floors = [need.tight for need in needs]
    lacks = [need.whole - floor for need, floor in zip(needs, floors, strict=True)]
    part = (room - fsum(floors)) / fsum(lacks) if any(lacks) else 0
    return [floor + part * lack for floor, lack in zip(floors, lacks, strict=True)]
