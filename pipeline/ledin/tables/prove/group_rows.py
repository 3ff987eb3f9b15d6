"""Gathers the rows of a file into the units that are proven, and finds missing, repeated and stray rows.

A unit leaves as soon as it is whole. So a file in its stored order takes little memory, whatever its
size, and a file in any other order still works.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from operator import itemgetter
from pathlib import Path

from ledin.tables import cell_text
from ledin.tables.prove.proofs import Claim
from ledin.tables.read.table_files import read_rows
from ledin.tables.schema import CONSTANTS, Row, StoredTable


@dataclass
class Unit:
    series: Row
    m: int
    claim: Claim
    values: dict[Row, Row] = field(default_factory=dict)
    lines: dict[Row, int] = field(default_factory=dict)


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

    def place_in(self, unit: Unit, cell: Row) -> str:
        names = (*self.table.series, "m", *self._cell_columns)  # for constants, the cell's own m wins
        return self.place(
            unit.lines.get(cell), dict(zip(names, (*unit.series, str(unit.m), *cell), strict=True))
        )

    def found_ranges(self) -> dict[Row, int]:
        """The largest m of each series, for tables that came without their ranges."""
        ranges: dict[Row, int] = {}
        series_of, m_of = self._getter(self.table.series), self._getter(["m"])
        for _, row in read_rows(self.table, self.path):
            (m,) = m_of(row)
            if "" in series_of(row):
                continue  # reported as a stray row
            ranges[series_of(row)] = max(
                ranges.get(series_of(row), 0), int(m) if m.isdecimal() and len(m) < 10 else 0
            )
        return ranges

    def units(
        self,
        rows: Iterable[tuple[int, Row]],
        claims: Mapping[Row, tuple[Claim, int] | None],
        report: Callable[[str], None],
    ) -> Iterator[Unit]:
        """`claims` holds each series with its largest m, or None where that has been refused."""
        table = self.table
        unit_of, cell_of = self._getter(self._unit_columns), self._getter(self._cell_columns)
        values_of = self._getter([name for name in table.names if name not in table.key])
        waiting = {
            series if table is CONSTANTS else (*series, str(m)): Unit(series, m, listed[0])
            for series, listed in claims.items()
            if listed
            for m in ([listed[1]] if table is CONSTANTS else range(listed[1] + 1))
        }
        needed: dict[Row, set[Row]] = {}
        done: dict[Row, tuple[Claim, int]] = {}
        for line, row in rows:
            name, cell = unit_of(row), cell_of(row)
            if (unit := waiting.get(name)) and name not in needed:
                needed[name] = set(unit.claim.cells(unit.m))
            if unit and cell in needed[name]:
                needed[name].remove(cell)
                unit.values[cell], unit.lines[cell] = values_of(row), line
                if not needed[name]:
                    done[name] = unit.claim, unit.m
                    del needed[name]
                    yield waiting.pop(name)
            elif claims.get(name[: len(table.series)], True):
                seen = unit.values if unit else done[name][0].cells(done[name][1]) if name in done else ()
                report(self._stray(line, row, repeated=cell in seen))
        for unit in waiting.values():
            missing = [cell for cell in unit.claim.cells(unit.m) if cell not in unit.values]
            others = f", and so are {len(missing) - 1:,} more beside it" if len(missing) > 1 else ""
            report(f"{self.place_in(unit, missing[0])}: this row is missing{others}")

    def _stray(self, line: int, row: Row, repeated: bool) -> str:
        cell = dict(zip(self.table.names, row, strict=True))
        causes = (
            (name, cell_text.damage(cell[name]) if cell[name] else "is empty") for name in self.table.key
        )
        damaged = (f"the cell {name} {cause}" for name, cause in causes if cause)
        cause = (
            "this row is repeated"
            if repeated
            else next(damaged, "this row is outside the ranges of the tables")
        )
        return f"{self.place(line, cell)}: {cause}"

    def _getter(self, names: list[str] | tuple[str, ...]) -> Callable[[Row], Row]:
        places = [self.table.names.index(name) for name in names]
        if len(places) > 1:
            return itemgetter(*places)
        return itemgetter(slice(places[0], places[0] + 1) if places else slice(0))
