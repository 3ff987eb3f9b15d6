"""Proves the tables whose rows are numbered, each row by itself. The proof of a row is handed in."""

from collections import Counter
from collections.abc import Callable, Container, Mapping
from concurrent.futures import Executor
from functools import partial
from pathlib import Path
from typing import TypeAlias

from ledin.catalog import NamedSequence
from ledin.errors import Fault, InputError
from ledin.tables.prove.group_rows import TableFile
from ledin.tables.read.table_files import files_of, read_rows
from ledin.tables.schema import Row, StoredTable, without_numbers
from ledin.work.pool import in_order
from ledin.work.progress import progress

# Raises InputError if the row is wrong. What it returns is not used here.
RowProver: TypeAlias = Callable[[Row, Mapping[str, NamedSequence]], object]

_BATCH = 25  # rows
_LONGEST_COUNT = 7  # digits; a longer one in the cell `rows` is damage


def verify_numbered(
    table: StoredTable,
    prove: RowProver,
    folder: Path,
    sequences: Mapping[str, NamedSequence],
    pool: Executor,
    report: Callable[[str], None],
    done: Container[Row] = (),
) -> int:
    """Prove each row, and return how many there are. One that both formats hold is proven once.

    `done` has rows, without their numbers, that the caller proves itself.
    """
    first_format: dict[Row, Row] = {}
    for path in files_of(table, folder):
        rows = list(read_rows(table, path))
        lines = {row: line for line, row in rows}
        flaw = partial(_report, TableFile(table, path), lines, report)
        _check_count(table, path, [row for _, row in rows], flaw, report)
        fresh = [row for row in lines if first_format.get(table.key_of(row)) != row]
        batches = _batches(table, [row for row in fresh if without_numbers(row) not in done])
        results = in_order(pool, partial(_flaws, prove, sequences), batches)
        for flaws in progress(results, f"Proving {path.name}"):
            for row, cause in flaws:
                flaw(row, cause)
        if first_format:
            for row in fresh:
                flaw(row, f"this row is missing or different in {table.name}.csv")
        else:
            first_format = {table.key_of(row): row for row in lines}
    return len(first_format)


def _batches(table: StoredTable, rows: list[Row]) -> list[list[Row]]:
    """Return the rows in groups for the workers.

    Those keyed by a sequence share their work, and stay together.
    """
    if "sequence" not in table.key:
        return [rows[i : i + _BATCH] for i in range(0, len(rows), _BATCH)]
    by_sequence: dict[str, list[Row]] = {}
    for row in rows:
        by_sequence.setdefault(table.cell(row, "sequence"), []).append(row)
    return [by_sequence[name] for name in sorted(by_sequence)]


def _report(
    file: TableFile, lines: Mapping[Row, int], report: Callable[[str], None], row: Row, cause: str
) -> None:
    report(f"{file.place_of(lines[row], row)}: {cause}")


def _check_count(
    table: StoredTable,
    path: Path,
    rows: list[Row],
    flaw: Callable[[Row, str], None],
    report: Callable[[str], None],
) -> None:
    """Report the rows that are repeated or missing, by the count that most of them state."""
    if not rows:
        report(f"{path.name}: has no rows")
        return
    stated, _ = Counter(table.cell(row, "rows") for row in rows).most_common(1)[0]
    total = int(stated) if stated.isdecimal() and len(stated) <= _LONGEST_COUNT else 0
    missing = set(map(str, range(1, total + 1)))
    seen: set[Row] = set()
    for row in rows:
        number = table.cell(row, "row")
        if column := table.empty_key_column(row):
            flaw(row, f"the cell {column} is empty")
        elif table.key_of(row) in seen:
            flaw(row, "this row is repeated")
        elif table.cell(row, "rows") != stated or number not in missing:
            flaw(row, "row and rows do not fit those of the other rows")
        else:
            missing.remove(number)
        seen.add(table.key_of(row))
    for number in sorted(missing, key=int):
        report(f"{path.name} (row={number}, rows={total}): this row is missing")


def _flaws(
    prove: RowProver, sequences: Mapping[str, NamedSequence], rows: list[Row]
) -> list[tuple[Row, str]]:
    found = []
    for row in rows:
        try:
            prove(row, sequences)
        except (InputError, Fault) as error:
            found.append((row, str(error).splitlines()[0]))
    return found
