"""Proves every row in a folder of tables, from the files alone."""

from collections.abc import Callable, Container, Iterable, Iterator
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import TypeVar

from ledin.algebra.recurrences.recurrence import Recurrence
from ledin.errors import BuildError, InputError
from ledin.tables.datapackage import is_described
from ledin.tables.inventory import Contents, Ranges, family_series, parse_range, parse_sequence
from ledin.tables.prove.group_rows import TableFile, Unit
from ledin.tables.prove.proofs import Claim, Constants, Flaw, Polynomials, claim_of
from ledin.tables.read.table_files import files_of, read_batches, read_rows
from ledin.tables.schema import (
    COMPUTED,
    CONSTANTS,
    NUMBERED,
    POLYNOMIALS,
    RANGES,
    SEQUENCES,
    TABLES,
    VARIANTS,
    Row,
    StoredTable,
)
from ledin.work.pool import in_order
from ledin.work.progress import progress, say

Value = TypeVar("Value")
_PROBLEMS_SHOWN = 20
_BATCH_BYTES = 1 << 20


@dataclass
class _Problems:
    shown: list[str] = field(default_factory=list)
    count: int = 0

    def add(self, problem: str) -> None:
        self.count += 1
        if self.count <= _PROBLEMS_SHOWN:
            self.shown.append(problem)

    def raise_any(self) -> None:
        more = [f"and {self.count - len(self.shown):,} more problems"] if self.count > len(self.shown) else []
        if self.count:
            raise BuildError("\n".join(self.shown + more))


def read_contents(folder: Path) -> Contents:
    """The sequences and the ranges. Without a table of ranges, each series is taken to end where it does."""
    if not any(files_of(table, folder) for table in TABLES.values()):
        raise InputError(f"{folder} holds no tables; a build puts them in data/tables")
    if not files_of(SEQUENCES, folder):
        raise BuildError(f"the table {SEQUENCES.name} is missing from {folder}")
    sequences = {sequence.id: sequence for sequence in _small_table(SEQUENCES, folder, parse_sequence)}
    ranges: Ranges = {table.name: {} for table in COMPUTED}
    for name, series, max_m in _small_table(RANGES, folder, parse_range):
        ranges[name][series] = max_m
    if not files_of(RANGES, folder):
        say(f"The table {RANGES.name} is absent, so rows lost from the end of a series cannot be noticed")
        for table in COMPUTED:
            for path in files_of(table, folder)[:1]:
                ranges[table.name] = TableFile(table, path).found_ranges()
    return Contents(sequences, ranges)


def verify(folder: Path, pool: Executor, done: Container[Row] = ()) -> dict[str, int]:
    """The number of rows proven in each table. Raises BuildError, naming the rows that fail."""
    contents, problems = read_contents(folder), _Problems()
    _check_coverage(contents, folder, problems)
    members: dict[Row, list[tuple[Recurrence, list[str]]]] = {}  # family → its sequences with their C(m,0)
    counts = {}
    for table in COMPUTED:
        claims = dict(_claims(table, contents, problems))
        paths = files_of(table, folder)
        while paths:
            file, rows = TableFile(table, paths.pop(0)), [0]
            units = file.units(_compared(file, paths, rows), claims, problems.add)
            batches = _batches(_with_members(units, members, contents))
            for flaws in progress(
                in_order(pool, partial(_prove, file), batches), f"Proving {file.path.name}"
            ):
                for flaw in flaws:
                    problems.add(flaw)
            counts[table.name] = rows[0]
        if problems.count:
            members.clear()  # so that a wrong constant is not blamed on a polynomial as well
    for table in NUMBERED:
        if files_of(table, folder):
            from ledin.tables.prove.numbered import verify_numbered  # loaded only for these tables

            counts[table.name] = verify_numbered(table, folder, contents.sequences, pool, problems.add, done)
        elif is_described(table, folder):
            problems.add(f"the table {table.name} is missing from {folder}")
    problems.raise_any()
    return counts


def _small_table(table: StoredTable, folder: Path, parse: Callable[[Row], Value]) -> list[Value]:
    problems, copies = _Problems(), list[dict[Row, Value]]()
    for path in files_of(table, folder):
        file, values = TableFile(table, path), dict[Row, Value]()
        for line, row in read_rows(table, path):
            key = row[: len(table.key)]
            try:
                if "" in key:
                    raise InputError(f"the cell {table.key[key.index('')]} is empty")
                if key in values:
                    raise InputError("this row is repeated")
                values[key] = parse(row)
                if copies and not problems.count and copies[0].get(key) != values[key]:
                    raise InputError(f"this row is missing or different in {table.name}.csv")
            except InputError as error:
                problems.add(f"{file.place(line, dict(zip(table.names, row, strict=True)))}: {error}")
        problems.raise_any()
        for key in sorted(copies[0].keys() - values.keys()) if copies else ():
            problems.add(f"{file.place(None, dict(zip(table.key, key, strict=True)))}: this row is missing")
        copies.append(values)
    problems.raise_any()
    return list(copies[0].values()) if copies else []


def _check_coverage(contents: Contents, folder: Path, problems: _Problems) -> None:
    """Every table with a range is there, and every sequence has its constants and its plain forms."""
    for table in COMPUTED:
        if not files_of(table, folder) and (contents.ranges[table.name] or table in (CONSTANTS, POLYNOMIALS)):
            problems.add(f"the table {table.name} is missing from {folder}")
    if not (contents.sequences or contents.ranges[POLYNOMIALS.name]):  # families alone need none
        problems.add(f"the table {SEQUENCES.name} has no rows")
    for name, sequence in contents.sequences.items():
        needed: list[tuple[StoredTable, Row]] = [(CONSTANTS, (name, "0"))]
        if sequence.w.is_horadam:
            needed.append((POLYNOMIALS, family_series(sequence.w.pq)))
        elif files_of(VARIANTS, folder):
            needed.append((VARIANTS, (name, "1/1", "1", "0", "1")))
        for table, series in needed:
            if series not in contents.ranges[table.name]:
                problems.add(f"{table.name} ({table.series_text(series)}): this series is missing")


def _claims(
    table: StoredTable, contents: Contents, problems: _Problems
) -> Iterator[tuple[Row, tuple[Claim, int] | None]]:
    for series, max_m in contents.ranges[table.name].items():
        try:
            yield series, (claim_of(table, series, max_m, contents.sequences), max_m)
        except InputError as error:
            problems.add(f"{table.name} ({table.series_text(series)[:200]}): {error}")
            yield series, None


def _compared(file: TableFile, others: list[Path], count: list[int]) -> Iterator[tuple[int, Row]]:
    """The rows, which it counts. If the other format has the very same, that needs no proof of its own."""
    twin = (columns for path in others[:1] for _, columns in read_batches(file.table, path))
    is_same = True
    for lines, columns in read_batches(file.table, file.path):
        is_same = is_same and next(twin, None) == columns
        count[0] += len(lines)
        yield from zip(lines, zip(*columns, strict=True), strict=True)
    if is_same and next(twin, None) is None:
        others.clear()


def _with_members(
    units: Iterable[Unit], members: dict[Row, list[tuple[Recurrence, list[str]]]], contents: Contents
) -> Iterator[Unit]:
    """Notes the constants at r = 0 as they pass, and hands them to the polynomials for their direct sums."""
    for unit in units:
        claim = unit.claim
        if isinstance(claim, Constants) and claim.r == 0 and claim.w.is_horadam:
            family = family_series(claim.w.pq)
            top = min(unit.m, contents.ranges[POLYNOMIALS.name].get(family, 0))
            members.setdefault(family, []).append(
                (claim.w, [unit.values[cell][0] for cell in claim.cells(top)])
            )
        elif isinstance(claim, Polynomials):
            stored = tuple((w, run[unit.m]) for w, run in members.get(unit.series, ()) if unit.m < len(run))
            unit.claim = replace(claim, members=stored)
        yield unit


def _batches(units: Iterable[Unit]) -> Iterator[list[Unit]]:
    batch, size = [], 0
    for unit in units:
        batch.append(unit)
        size += sum(len(values[0]) + 100 for values in unit.values.values())
        if size > _BATCH_BYTES:
            yield batch
            batch, size = [], 0
    yield batch


def _prove(file: TableFile, units: list[Unit]) -> list[str]:
    flaws = []
    for unit in units:
        try:
            unit.claim.prove(unit.m, unit.values)
        except Flaw as flaw:
            flaws.append(f"{file.place_in(unit, flaw.cell)}: {flaw.cause}")
    return flaws
