"""Compares two folders of tables by key. The rows stream past, and only those that differ are held."""

import filecmp
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from itertools import zip_longest
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple, TypeVar

from ledin.errors import BuildError, InputError
from ledin.tables.cell_text import tidied
from ledin.tables.read.table_files import files_of, read_rows
from ledin.tables.repeated_keys import check_keys_are_unique
from ledin.tables.schema import RANGES, SEQUENCES, TABLES, Row, StoredTable

KINDS = ("added", "removed", "changed")
SHOWN = 3  # rows of each kind, for each table
_BOOKKEEPING = ("row", "rows", "digest")
_Item = TypeVar("_Item")
_Key = TypeVar("_Key")


class Example(NamedTuple):
    kind: str
    key: dict[str, str]
    old: dict[str, str]  # the cells that differ
    new: dict[str, str]


@dataclass
class Difference:
    """Of one table."""

    counts: Counter[str] = field(default_factory=Counter)
    series: dict[str, Counter[str]] = field(default_factory=dict)
    examples: list[Example] = field(default_factory=list)

    @property
    def is_harmless(self) -> bool:
        return not (self.counts["removed"] or self.counts["changed"])


def compared(old: Path, new: Path) -> dict[str, Difference]:
    """Return the difference of each table that either folder has. Of both formats, the CSV file is read."""
    for folder in (old, new):
        if not files_of(SEQUENCES, folder):
            advice = f"; did you mean {inner}?" if (inner := folder / "data" / "tables").is_dir() else ""
            raise InputError(
                f"{folder} is no folder of tables, as it has no sequences.csv or .parquet{advice}"
            )
    found = {}
    for name, table in TABLES.items():
        before, after = (next(iter(files_of(table, folder)), None) for folder in (old, new))
        if before or after:
            found[name] = _difference(table, before, after)
    return found


def unread_files(*folders: Path) -> list[Path]:
    """Return the Parquet files that `compared` passes over, as a CSV file stands beside them."""
    return [path for folder in folders for table in TABLES.values() for path in files_of(table, folder)[1:]]


def _difference(table: StoredTable, before: Path | None, after: Path | None) -> Difference:
    """Return how two files of one table differ. Either may be absent."""
    are_same = before and after and filecmp.cmp(before, after, shallow=False)
    for path in filter(None, [after] if are_same else [before, after]):
        with _naming_the_folder(path):
            check_keys_are_unique(table, path)
    if are_same:
        return Difference()
    if before and after:
        # A flaw is found again below, where its message has the file's own name and line.
        with TemporaryDirectory() as scratch, suppress(InputError):
            return _by_rows(table, *_without_common_lines(table, before, after, Path(scratch)))
    return _by_rows(table, before, after)


def _by_rows(table: StoredTable, before: Path | None, after: Path | None) -> Difference:
    found = Difference()
    old_rows, new_rows = _keyed_rows(table, before), _keyed_rows(table, after)
    pairs: Iterable[tuple[Row | None, Row | None]]
    if before and after:
        pairs = _paired(old_rows, new_rows)
    elif before:
        pairs = ((row, None) for _, row in old_rows)
    else:
        pairs = ((None, row) for _, row in new_rows)
    for old, new in pairs:
        _count(found, table, old, new)
    return found


def _keyed_rows(table: StoredTable, path: Path | None) -> Iterator[tuple[Row, Row]]:
    if path:
        with _naming_the_folder(path):
            yield from ((table.key_of(row), row) for _, row in read_rows(table, path))


@contextmanager
def _naming_the_folder(path: Path) -> Iterator[None]:
    """Put the whole path into an error of reading, as both sides have a file of that name."""
    try:
        yield
    except BuildError as error:
        raise InputError(str(error).replace(path.name, str(path), 1)) from error


def _paired(
    old: Iterable[tuple[_Key, _Item]], new: Iterable[tuple[_Key, _Item]]
) -> Iterator[tuple[_Item | None, _Item | None]]:
    """Yield the old and the new item of each key, unless they are equal, and then those without a partner.

    Both sides are read in step, and an item waits only until its partner comes.
    """
    old_waiting: dict[_Key, _Item] = {}
    new_waiting: dict[_Key, _Item] = {}
    for from_old, from_new in zip_longest(old, new):
        if from_old == from_new:
            continue
        if from_old and (partner := _partner(from_old, old_waiting, new_waiting)):
            yield from_old[1], partner
        if from_new and (partner := _partner(from_new, new_waiting, old_waiting)):
            yield partner, from_new[1]
    yield from ((item, None) for item in old_waiting.values())
    yield from ((None, item) for item in new_waiting.values())


def _partner(keyed: tuple[_Key, _Item], own: dict[_Key, _Item], other: dict[_Key, _Item]) -> _Item | None:
    """Return the other side's item with this key, if it has come and differs.

    Until it has, this one waits.
    """
    key, item = keyed
    if key not in other:
        own[key] = item
        return None
    partner = other.pop(key)
    return None if partner == item else partner


def _without_common_lines(table: StoredTable, before: Path, after: Path, scratch: Path) -> tuple[Path, Path]:
    """Lines are compared far sooner than rows. In a table of numbers as we write it, a line is a row."""
    header, rests = table.header.encode(), (scratch / "old.csv", scratch / "new.csv")
    with before.open("rb") as old, after.open("rb") as new:
        if not table.series or old.readline(len(header)) != header or new.readline(len(header)) != header:
            return before, after
        with rests[0].open("wb") as first, rests[1].open("wb") as second:
            first.write(header)
            second.write(header)
            for a, b in _paired(((line, line) for line in old), ((line, line) for line in new)):
                (first if a else second).write((a or b or b"").rstrip() + b"\n")
    return rests


def _count(found: Difference, table: StoredTable, old: Row | None, new: Row | None) -> None:
    """Record a row that was added, removed or changed. One that is only spelled anew is passed over."""
    row = new or old or ()
    kind = "added" if new else "removed"
    places = [i for i, name in enumerate(table.names) if name not in (*table.key, *_BOOKKEEPING)]
    if old and new:
        kind = "changed"
        places = [i for i in places if old[i] != new[i] and not _are_alike(table, i, old[i], new[i])]
        if not places:
            return
    found.counts[kind] += 1
    found.series.setdefault(_series_of(table, row), Counter())[kind] += 1
    if found.counts[kind] <= SHOWN:
        cells = ({table.names[i]: one[i] for i in places} if one else {} for one in (old, new))
        found.examples.append(Example(kind, {name: table.cell(row, name) for name in table.key}, *cells))


def _series_of(table: StoredTable, row: Row) -> str:
    """Return the group in which a row is counted, such as "p=1 q=-1"."""
    grouping = table.series or [name for name in ("sequence", "kind", "table") if name in table.names][:1]
    return " ".join(f"{name}={table.cell(row, name)}" for name in grouping) or "all"


def _are_alike(table: StoredTable, place: int, old: str, new: str) -> bool:
    """A range that only grows is no change, as it just counts the rows that were added."""
    column = table.columns[place]
    if column.kind not in ("integer", "plain", "formula"):
        return False
    old, new = tidied(column, old, {}), tidied(column, new, {})
    return old == new or (table is RANGES and old.isdecimal() and new.isdecimal() and int(old) < int(new))
