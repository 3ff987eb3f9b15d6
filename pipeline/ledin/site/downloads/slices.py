"""One sequence's own downloads: its rows of each table, and OEIS b-files of its integer constants."""

import csv
import unicodedata
from collections.abc import Iterable, Mapping
from itertools import takewhile
from pathlib import Path

from ledin.catalog import NamedSequence
from ledin.tables.inventory import family_series
from ledin.tables.read.selection import select
from ledin.tables.schema import CONSTANTS, NUMBERED, POLYNOMIALS, VARIANTS, Row, StoredTable
from ledin.tables.write.parquet import convert
from ledin.work.files import write_text

_B_FILE_LINE = 1000


def slices_address(identifier: str) -> str:
    return f"downloads/sequences/{identifier}/"


def download_path(folder: Path, name: str) -> Path:
    """Return where a download of the whole site goes, in a folder that exists."""
    (folder / "downloads").mkdir(exist_ok=True)
    return folder / "downloads" / name


def write_slices(folder: Path, tables: Path, sequence: NamedSequence, has_variants: bool) -> list[str]:
    """Write the sequence's rows of the tables by m, and return the names of those tables."""
    wanted: list[tuple[StoredTable, Row]] = [(CONSTANTS, (sequence.id,))]
    if sequence.w.is_horadam:
        wanted.append((POLYNOMIALS, family_series(sequence.w.pq)))
    if has_variants:
        wanted.append((VARIANTS, (sequence.id,)))
    for table, leading in wanted:
        write_slice(folder, sequence.id, table, select(table, tables, leading))
    return [table.name for table, _ in wanted]


def write_slice(folder: Path, identifier: str, table: StoredTable, rows: Iterable[Row]) -> None:
    """Write some rows of a table as a sequence's own, in both formats."""
    path = folder / slices_address(identifier) / f"{table.name}.csv"
    write_slice_as_csv(path, table, rows)
    convert(table, path)


def write_slice_as_csv(path: Path, table: StoredTable, rows: Iterable[Row]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", encoding="utf-8", newline="") as file:
        file.write(table.header)
        if table in NUMBERED:
            csv.writer(file, lineterminator="\n").writerows(rows)
        else:  # no cell of these needs quoting, and the module csv is slow on long numbers
            file.writelines(",".join(row) + "\n" for row in rows)


def write_b_files(
    folder: Path, sequence: NamedSequence, name: str, constants: Mapping[int, list[str]], credit: str
) -> list[int]:
    """Write a b-file for each shift whose constants are all integers, and return those shifts.

    `name` is that of the constant, C or K.
    """
    shifts = [r for r, run in constants.items() if all(text.endswith("/1") for text in run)]
    for r in shifts:
        heading = f"# {name}(m,{r}) of the sequence {sequence.id}, from {_in_ascii(credit)}"
        text = "".join(f"{line}\n" for line in (heading, *_b_file_lines(constants[r])))
        write_text(folder / slices_address(sequence.id) / f"b-constants-r{r}.txt", text)
    return shifts


def _in_ascii(text: str) -> str:
    """Return it without accents, and with a question mark for any other character outside ASCII."""
    letters = (one for one in unicodedata.normalize("NFKD", text) if not unicodedata.combining(one))
    return "".join(letters).encode("ascii", "replace").decode()


def _b_file_lines(constants: list[str]) -> list[str]:
    numbered = (f"{m} {text.removesuffix('/1')}" for m, text in enumerate(constants))
    kept = list(takewhile(lambda line: len(line) <= _B_FILE_LINE, numbered))
    if len(kept) == len(constants):
        return kept
    note = (
        f"# Stops before m = {len(kept)}, as the OEIS asks for at most {_B_FILE_LINE} characters "
        "in a line. constants.csv has all the terms."
    )
    return [note, *kept]
