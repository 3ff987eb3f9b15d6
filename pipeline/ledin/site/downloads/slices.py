"""One sequence's own downloads: its rows of each table, and OEIS b-files of its integer constants."""

import csv
from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import takewhile
from pathlib import Path

from ledin.catalog import NamedSequence
from ledin.identities.rows.stored_identity import summed_sequences
from ledin.tables.inventory import family_series
from ledin.tables.read.selection import select
from ledin.tables.read.table_files import files_of
from ledin.tables.schema import CONSTANTS, IDENTITIES, NUMBERED, POLYNOMIALS, VARIANTS, Row, StoredTable
from ledin.tables.write.parquet import convert
from ledin.work.files import write_text

_B_FILE_LINE = 1000


def slices_address(identifier: str) -> str:
    return f"downloads/sequences/{identifier}/"


def write_slices(folder: Path, tables: Path, sequence: NamedSequence, has_variants: bool) -> list[str]:
    """Returns the names of the tables that it has a slice of."""
    wanted: list[tuple[StoredTable, Row]] = [(CONSTANTS, (sequence.id,))]
    if sequence.w.is_horadam:
        wanted.append((POLYNOMIALS, family_series(sequence.w.pq)))
    if has_variants:
        wanted.append((VARIANTS, (sequence.id,)))
    target = folder / slices_address(sequence.id)
    target.mkdir(parents=True)
    for table, leading in wanted:
        _write_slice(target / f"{table.name}.csv", table, select(table, tables, leading))
    return [table.name for table, _ in wanted]


def write_numbered_slices(folder: Path, tables: Path) -> None:
    """Apart from the pages, as the numbers of all rows change when a table gains one."""
    for table in filter(lambda table: files_of(table, tables), NUMBERED):
        by_sequence: dict[str, list[Row]] = defaultdict(list)
        for row in select(table, tables):
            for name in summed_sequences(row) if table is IDENTITIES else [table.cell(row, "sequence")]:
                by_sequence[name].append(row)
        by_sequence.pop("", None)
        for name, rows in by_sequence.items():
            path = folder / slices_address(name) / f"{table.name}.csv"
            path.parent.mkdir(parents=True, exist_ok=True)
            with path.open("w", encoding="utf-8", newline="") as file:
                csv.writer(file, lineterminator="\n").writerows([table.names, *rows])
            convert(table, path)


def write_b_files(
    folder: Path, sequence: NamedSequence, name: str, constants: Mapping[int, list[str]], credit: str
) -> list[int]:
    """`name` is that of the constant. Returns the shifts whose constants are all integers."""
    shifts = [r for r, run in constants.items() if all(text.endswith("/1") for text in run)]
    for r in shifts:
        lines = [f"# {name}(m,{r}) of the sequence {sequence.id}, from {credit}"]
        numbered = (f"{m} {text.removesuffix('/1')}" for m, text in enumerate(constants[r]))
        kept = list(takewhile(lambda line: len(line) <= _B_FILE_LINE, numbered))
        if len(kept) < len(constants[r]):
            lines.append(
                f"# Stops before m = {len(kept)}, as the OEIS asks for at most {_B_FILE_LINE} characters "
                "in a line. constants.csv has all the terms."
            )
        lines += kept
        write_text(folder / slices_address(sequence.id) / f"b-constants-r{r}.txt", "\n".join(lines) + "\n")
    return shifts


def _write_slice(path: Path, table: StoredTable, rows: Iterable[Row]) -> None:
    with path.open("w", encoding="ascii", newline="") as file:
        file.write(table.header)
        file.writelines(",".join(row) + "\n" for row in rows)
    convert(table, path)
