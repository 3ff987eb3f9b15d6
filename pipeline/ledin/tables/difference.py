"""Compares two folders of tables by key. The rows stream past, and only those that differ are held."""

import filecmp
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import zip_longest
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple, TypeVar

from ledin.errors import BuildError, InputError
from ledin.tables.cell_text import tidied
from ledin.tables.read.table_files import files_of, read_rows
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
    """For each table that either folder has. Of a table in both formats, the CSV file is read."""
    for folder in (old, new):
        if not files_of(SEQUENCES, folder):
            advice = f"; did you mean {inner}?" if (inner := folder / "data" / "tables").is_dir() else ""
            raise InputError(
                f"{folder} is no folder of tables, as it has no sequences.csv or .parquet{advice}"
            )
    found = {}
    for name, table in TABLES.items():
        before, after = (next(iter(files_of(table, folder)), None) for folder in (old, new))
        try:
            if before or after:
                found[name] = _difference(table, before, after)
        except BuildError as error:
            raise InputError(str(error)) from error
    return found


def _difference(table: StoredTable, before: Path | None, after: Path | None) -> Difference:
    found = Difference()
    if before and after and filecmp.cmp(before, after, shallow=False):
        return found
    places = [table.names.index(name) for name in table.key]
    with TemporaryDirectory() as scratch:
        if before and after:
            before, after = _without_common_lines(table, before, after, Path(scratch))
        rows = (
            ((tuple(row[i] for i in places), row) for _, row in (read_rows(table, path) if path else ()))
            for path in (before, after)
        )
        pairs = (
            _paired(*rows) if before and after else ((a and a[1], b and b[1]) for a, b in zip_longest(*rows))
        )
        for old, new in pairs:
            _count(found, table, old, new)
    return found


def _paired(
    old: Iterable[tuple[_Key, _Item]], new: Iterable[tuple[_Key, _Item]]
) -> Iterator[tuple[_Item | None, _Item | None]]:
    """The items with the same key, unless they are equal, and then those without a partner.

    Both sides are read in step, and an item waits only until its partner comes.
    """
    waiting: tuple[dict[_Key, _Item], dict[_Key, _Item]] = ({}, {})
    for step in zip_longest(old, new):
        if step[0] == step[1]:
            continue
        for side, keyed in enumerate(step):
            if keyed:
                key, item = keyed
                if (partner := waiting[1 - side].pop(key, None)) is None:
                    waiting[side][key] = item
                elif partner != item:
                    yield (partner, item) if side else (item, partner)
    yield from ((item, None) for item in waiting[0].values())
    yield from ((None, item) for item in waiting[1].values())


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
    row, kind = new or old or (), "changed" if old and new else "added" if new else "removed"
    places = [i for i, name in enumerate(table.names) if name not in (*table.key, *_BOOKKEEPING)]
    if old and new:
        places = [i for i in places if old[i] != new[i] and not _are_alike(table, i, old[i], new[i])]
        if not places:
            return
    grouping = table.series or [name for name in ("sequence", "kind", "table") if name in table.names][:1]
    series = " ".join(f"{name}={table.cell(row, name)}" for name in grouping) or "all"
    found.counts[kind] += 1
    found.series.setdefault(series, Counter())[kind] += 1
    if found.counts[kind] <= SHOWN:
        cells = ({table.names[i]: one[i] for i in places} if one else {} for one in (old, new))
        found.examples.append(Example(kind, {name: table.cell(row, name) for name in table.key}, *cells))


def _are_alike(table: StoredTable, place: int, old: str, new: str) -> bool:
    """A range that only grows is no change, as it just counts the rows that were added."""
    column = table.columns[place]
    if column.kind not in ("integer", "plain"):
        return False
    old, new = tidied(column, old, {}), tidied(column, new, {})
    return old == new or (table is RANGES and old.isdecimal() and new.isdecimal() and int(old) < int(new))
