"""Finds a key that a file has twice. Only eight bytes are held for each row."""

import re
from array import array
from collections.abc import Iterator
from pathlib import Path

from ledin.errors import InputError
from ledin.tables.read.table_files import read_rows
from ledin.tables.schema import StoredTable

_PLAIN_NUMBER = rb"(?:0|-?[1-9][0-9]*)(?:/[0-9]+)?"
_PLAIN_TEXT = rb"[\w/-]+(?: [\w/-]+)*"


def check_keys_are_unique(table: StoredTable, path: Path) -> None:
    """Raise InputError, with both lines, if two rows have one key."""
    hashes = _hashes_as_written(table, path)
    if hashes is None:
        hashes = array("q", (hash(table.key_of(row)) for _, row in read_rows(table, path)))
    if _are_distinct(hashes):
        return
    first_line: dict[tuple[str, ...], int] = {}
    for line, row in read_rows(table, path):
        key = table.key_of(row)
        if first_line.setdefault(key, line) != line:
            unit = "line" if path.suffix == ".csv" else "row"
            listed = " ".join(f"{name}={cell[:70]}" for name, cell in zip(table.key, key, strict=True))
            raise InputError(
                f"{path}, {unit} {line}: the key {listed} is repeated from {unit} {first_line[key]}"
            )


def _hashes_as_written(table: StoredTable, path: Path) -> "array[int] | None":
    """Return the hash of each line's key, which is far quicker than reading rows.

    It is None unless the file is CSV and spells every key as we write it.
    """
    key = re.compile(b"".join(cell + b"," for cell in _key_patterns(table)))
    hashes = array("q")
    with path.open("rb") as file:
        if file.readline(len(table.header)) != table.header.encode():
            return None
        for line in file:
            match = key.match(line)
            if not match or b"\r" in line:
                return None
            hashes.append(hash(match[0].lower()))
    return hashes


def _key_patterns(table: StoredTable) -> Iterator[bytes]:
    for column in table.columns[: len(table.key)]:
        yield _PLAIN_TEXT if column.kind == "text" else _PLAIN_NUMBER


def _are_distinct(hashes: "array[int]") -> bool:
    import numpy as np  # it is slow to import

    ordered = np.sort(np.frombuffer(hashes, np.int64))
    return not (ordered[1:] == ordered[:-1]).any()
