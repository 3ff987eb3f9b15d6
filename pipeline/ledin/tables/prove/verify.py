"""Proves every row in a folder of tables, from the files alone."""

from collections.abc import Callable, Container, Iterable, Iterator, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import TypeAlias, TypeVar

from ledin.algebra.recurrences.recurrence import Recurrence
from ledin.catalog.model import RATIONAL_FORMS_MAX_M
from ledin.errors import BuildError, InputError
from ledin.sums.summand import Summand
from ledin.tables.datapackage import described_rows
from ledin.tables.inventory import (
    Contents,
    Ranges,
    family_series,
    parse_range,
    parse_sequence,
    variant_series,
)
from ledin.tables.prove.group_rows import TableFile, Unit
from ledin.tables.prove.numbered import RowProver, verify_numbered
from ledin.tables.prove.proofs import Claim, Constants, Flaw, Polynomials, claim_of
from ledin.tables.read.table_files import files_of, read_batches, read_rows
from ledin.tables.schema import (
    COMPUTED,
    CONSTANTS,
    FORMS,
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
_BYTES_BESIDE_A_VALUE = 100

Members: TypeAlias = dict[Row, list[tuple[Recurrence, list[str]]]]  # family → its sequences with their C(m,0)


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
    """Return the sequences and the ranges. Without a table of ranges, each series ends where its rows do.

    That table does not list `forms`. There a rational family goes as far as in `polynomials`, up to m = 20.
    """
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
            if paths := files_of(table, folder):
                ranges[table.name] = TableFile(table, paths[0]).found_ranges()
    if paths := files_of(FORMS, folder):
        rational = {pair: min(m, RATIONAL_FORMS_MAX_M) for pair, m in ranges[POLYNOMIALS.name].items()}
        ranges[FORMS.name] = TableFile(FORMS, paths[0]).found_ranges() | rational
    return Contents(sequences, ranges)


def verify(
    folder: Path, pool: Executor, provers: Mapping[StoredTable, RowProver], done: Container[Row] = ()
) -> dict[str, int]:
    """Prove every table, and return the number of rows in each. Raises BuildError, naming the rows that fail.

    `provers` proves the numbered tables that the folder has. `done` has such rows that the caller proves.
    """
    contents = read_contents(folder)
    problems = _Problems()
    _check_coverage(contents, folder, problems)
    members: Members = {}
    counts = {}
    for table in COMPUTED:
        claims = dict(_claims(table, contents, problems))
        unproven = files_of(table, folder)
        while unproven:
            rows = _Rows(TableFile(table, unproven[0]), twins=unproven[1:])
            units = _with_members(rows.file.units(rows, claims, problems.add), members, contents)
            _prove_units(rows.file, units, pool, problems)
            counts[table.name] = rows.count
            unproven = [] if rows.twin_is_same else rows.twins
        if problems.count:
            members.clear()  # so that a wrong constant is not blamed on a polynomial as well
    if (lost := described_rows(FORMS, folder) - counts.get(FORMS.name, 0)) > 0 and not problems.count:
        problems.add(f"the table {FORMS.name} lacks {lost:,} of the rows that datapackage.json counts")
    for table in NUMBERED:
        if files_of(table, folder):
            counts[table.name] = verify_numbered(
                table, provers[table], folder, contents.sequences, pool, problems.add, done
            )
        elif described_rows(table, folder):
            problems.add(f"the table {table.name} is missing from {folder}")
    problems.raise_any()
    return counts


def _prove_units(file: TableFile, units: Iterable[Unit], pool: Executor, problems: _Problems) -> None:
    results = in_order(pool, partial(_prove, file), _batches(units))
    for flaws in progress(results, f"Proving {file.path.name}"):
        for flaw in flaws:
            problems.add(flaw)


def _small_table(table: StoredTable, folder: Path, parse: Callable[[Row], Value]) -> list[Value]:
    """Return the parsed rows of `sequences` or `ranges`. Raises BuildError unless both formats agree."""
    files = [TableFile(table, path) for path in files_of(table, folder)]
    if not files:
        return []
    values = _parsed_rows(files[0], parse, None)
    for other in files[1:]:
        problems = _Problems()
        for key in sorted(values.keys() - _parsed_rows(other, parse, values).keys()):
            problems.add(f"{other.place_of(None, key)}: this row is missing")
        problems.raise_any()
    return list(values.values())


def _parsed_rows(
    file: TableFile, parse: Callable[[Row], Value], expected: Mapping[Row, Value] | None
) -> dict[Row, Value]:
    """Return the rows of one file by their keys.

    `expected` has those of the other format, once it is read.
    """
    table = file.table
    problems = _Problems()
    values: dict[Row, Value] = {}
    for line, row in read_rows(table, file.path):
        key = table.key_of(row)
        try:
            if column := table.empty_key_column(row):
                raise InputError(f"the cell {column} is empty")
            if key in values:
                raise InputError("this row is repeated")
            values[key] = parse(row)
            if expected is not None and not problems.count and expected.get(key) != values[key]:
                raise InputError(f"this row is missing or different in {table.name}.csv")
        except InputError as error:
            problems.add(f"{file.place_of(line, row)}: {error}")
    problems.raise_any()
    return values


def _check_coverage(contents: Contents, folder: Path, problems: _Problems) -> None:
    """Report a table with a range and no file, and a sequence without its constants or its plain forms."""
    for table in COMPUTED:
        if not files_of(table, folder) and (contents.ranges[table.name] or table in (CONSTANTS, POLYNOMIALS)):
            problems.add(f"the table {table.name} is missing from {folder}")
    has_families = contents.ranges[POLYNOMIALS.name] or contents.ranges[FORMS.name]
    if not (contents.sequences or has_families):
        problems.add(f"the table {SEQUENCES.name} has no rows")
    for name, sequence in contents.sequences.items():
        needed: list[tuple[StoredTable, Row]] = [(CONSTANTS, (name, "0"))]
        if sequence.w.is_horadam:
            needed.append((POLYNOMIALS, family_series(sequence.w.pq)))
        elif files_of(VARIANTS, folder):
            needed.append((VARIANTS, variant_series(name, Summand(sequence.w))))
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


@dataclass
class _Rows:
    """The rows of a file, which are counted and compared with the other format as they pass.

    If that has the very same rows, it needs no proof of its own.
    """

    file: TableFile
    twins: list[Path]  # the file of the other format, if there is one
    count: int = 0
    twin_is_same: bool = True

    def __iter__(self) -> Iterator[tuple[int, Row]]:
        table = self.file.table
        twin = (columns for path in self.twins for _, columns in read_batches(table, path))
        for lines, columns in read_batches(table, self.file.path):
            self.twin_is_same = self.twin_is_same and next(twin, None) == columns
            self.count += len(lines)
            yield from zip(lines, zip(*columns, strict=True), strict=True)
        self.twin_is_same = self.twin_is_same and next(twin, None) is None


def _with_members(units: Iterable[Unit], members: Members, contents: Contents) -> Iterator[Unit]:
    """Note the constants at r = 0 as they pass, and hand them to the polynomials for their direct sums."""
    for unit in units:
        claim = unit.claim
        if isinstance(claim, Constants) and claim.r == 0 and claim.w.is_horadam:
            family = family_series(claim.w.pq)
            max_m = min(unit.m, contents.ranges[POLYNOMIALS.name].get(family, 0))
            constants = [unit.values[cell][0] for cell in claim.cells(max_m)]
            members.setdefault(family, []).append((claim.w, constants))
        elif isinstance(claim, Polynomials):
            known = members.get(unit.series, ())
            stored = tuple((w, constants[unit.m]) for w, constants in known if unit.m < len(constants))
            unit.claim = replace(claim, members=stored)
        yield unit


def _batches(units: Iterable[Unit]) -> Iterator[list[Unit]]:
    batch, size = [], 0
    for unit in units:
        batch.append(unit)
        size += sum(len(values[0]) + _BYTES_BESIDE_A_VALUE for values in unit.values.values())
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
