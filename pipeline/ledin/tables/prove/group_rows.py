"""Gathers the rows of a file into the units that are proven, and finds missing, repeated and stray rows.

A unit leaves as soon as it is whole. So a file in its stored order takes little memory, whatever its
size, and a file in any other order still works.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from operator import itemgetter
from pathlib import Path
from typing import TypeAlias

from ledin.tables import cell_text
from ledin.tables.prove.proofs import Claim
from ledin.tables.read.table_files import read_rows
from ledin.tables.schema import CONSTANTS, Row, StoredTable

# For each series its claim and its largest m, or None where that has been refused and reported.
Claims: TypeAlias = Mapping[Row, tuple[Claim, int] | None]

_LONGEST_M = 9  # digits; a longer one is damage


@dataclass
class Unit:
    series: Row
    m: int
    claim: Claim
    values: dict[Row, Row] = field(default_factory=dict)
    lines: dict[Row, int] = field(default_factory=dict)

    def cells(self) -> list[Row]:
        return self.claim.cells(self.m)


@dataclass(frozen=True)
class TableFile:
    table: StoredTable
    path: Path

    @property
    def _unit_columns(self) -> tuple[str, ...]:
        return self.table.series if self.table is CONSTANTS else (*self.table.series, "m")

    @property
    def _cell_columns(self) -> list[str]:
        return [name for name in self.table.key if name not in self._unit_columns]

    def place(self, line: int | None, key: Mapping[str, str]) -> str:
        """A row as messages name it."""
        number = "" if line is None else f", {'line' if self.path.suffix == '.csv' else 'row'} {line}"
        listed = ", ".join(f"{name}={repr(key[name][:70])[1:-1]}" for name in self.table.key)
        return f"{self.path.name}{number} ({listed})"

    def place_of(self, line: int | None, row: Row) -> str:
        """The same, for a row or its key."""
        return self.place(line, dict(zip(self.table.key, row, strict=False)))

    def place_in(self, unit: Unit, cell: Row) -> str:
        names = (*self.table.series, "m", *self._cell_columns)  # for constants, the cell's own m wins
        return self.place(
            unit.lines.get(cell), dict(zip(names, (*unit.series, str(unit.m), *cell), strict=True))
        )

    def found_ranges(self) -> dict[Row, int]:
        """Return the largest m of each series, for tables that came without their ranges."""
        ranges: dict[Row, int] = {}
        series_of = self._getter(self.table.series)
        for _, row in read_rows(self.table, self.path):
            series = series_of(row)
            if "" in series:
                continue  # reported as a stray row
            text = self.table.cell(row, "m")
            m = int(text) if text.isdecimal() and len(text) <= _LONGEST_M else 0
            ranges[series] = max(ranges.get(series, 0), m)
        return ranges

    def units(
        self, rows: Iterable[tuple[int, Row]], claims: Claims, report: Callable[[str], None]
    ) -> Iterator[Unit]:
        """Yield each unit as soon as all its rows have come, and report stray and missing rows."""
        table = self.table
        unit_of = self._getter(self._unit_columns)
        cell_of = self._getter(self._cell_columns)
        values_of = self._getter([name for name in table.names if name not in table.key])
        waiting = self._expected_units(claims)
        needed: dict[Row, set[Row]] = {}  # the cells that a unit still lacks, once it has begun
        done: dict[Row, Unit] = {}  # without their values
        for line, row in rows:
            name, cell = unit_of(row), cell_of(row)
            unit = waiting.get(name)
            if unit and name not in needed:
                needed[name] = set(unit.cells())
            if unit and cell in needed[name]:
                needed[name].remove(cell)
                unit.values[cell] = values_of(row)
                unit.lines[cell] = line
                if not needed[name]:
                    done[name] = Unit(unit.series, unit.m, unit.claim)
                    del needed[name]
                    yield waiting.pop(name)
            elif not _is_refused(name[: len(table.series)], claims):
                known = unit or done.get(name)
                report(self._stray(line, row, is_repeated=known is not None and cell in known.cells()))
        for unit in waiting.values():
            report(self._incomplete(unit))

    def _expected_units(self, claims: Claims) -> dict[Row, Unit]:
        """Return an empty unit for each m of each series, or for constants one for the whole series."""
        units = {}
        for series, listed in claims.items():
            if listed is None:
                continue
            claim, max_m = listed
            if self.table is CONSTANTS:
                units[series] = Unit(series, max_m, claim)
            else:
                units |= {(*series, str(m)): Unit(series, m, claim) for m in range(max_m + 1)}
        return units

    def _incomplete(self, unit: Unit) -> str:
        first, *more = (cell for cell in unit.cells() if cell not in unit.values)
        others = f", and so are {len(more):,} more beside it" if more else ""
        return f"{self.place_in(unit, first)}: this row is missing{others}"

    def _stray(self, line: int, row: Row, is_repeated: bool) -> str:
        cause = "this row is repeated" if is_repeated else self._why_outside(row)
        return f"{self.place_of(line, row)}: {cause}"

    def _why_outside(self, row: Row) -> str:
        for name, text in zip(self.table.key, row, strict=False):
            if damage := cell_text.damage(text) if text else "is empty":
                return f"the cell {name} {damage}"
        return "this row is outside the ranges of the tables"

    def _getter(self, names: list[str] | tuple[str, ...]) -> Callable[[Row], Row]:
        places = [self.table.names.index(name) for name in names]
        if len(places) > 1:
            return itemgetter(*places)
        return itemgetter(slice(places[0], places[0] + 1) if places else slice(0))


def _is_refused(series: Row, claims: Claims) -> bool:
    return series in claims and claims[series] is None
