"""What a task that renders pages tells the rest of the site, left as files in its folder."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeAlias

from ledin.site.search.lookup_index import Piece, Rank, Run, pieces
from ledin.site.search.search_box import Meanings, Name, Named, Page
from ledin.tables.inventory import Ranges
from ledin.tables.schema import COMPUTED, Row, StoredTable

SUMMARY = "summary.json"
PIECES = "pieces.json"  # apart, as they are large and no page waits for them

# The id of a sequence, its summand for m = 0, its address, how many forms that shows, the last m.
Sheet: TypeAlias = tuple[str, str, str, int, int]
# A text that the box knows, the file of its reply, its place there, and which result it asks for.
Lookup: TypeAlias = tuple[str, str, int, str]


@dataclass
class Summary:
    shown: list[tuple[str, Row, int]] = field(default_factory=list)  # table, series, largest m on a page
    pieces: list[tuple[int, Piece]] = field(default_factory=list)  # each with its rank in the lookup
    keys: int = 0  # in all pieces together
    names: list[Name] = field(default_factory=list)  # for the search box
    pages: list[Page] = field(default_factory=list)  # likewise
    named: list[tuple[str, str, str, str]] = field(default_factory=list)  # each a Named
    matches: list[tuple[int, Named]] = field(default_factory=list)  # entries of the OEIS, each with its cost
    lookups: list[Lookup] = field(default_factory=list)  # for the box
    sheets: list[Sheet] = field(default_factory=list)  # for the box

    def show(self, table: StoredTable, series: Row, count: int) -> None:
        self.shown.append((table.name, series, count - 1))

    def index(self, rank: Rank, runs: Iterable[Run]) -> None:
        for piece in pieces(runs):
            self.pieces.append((rank, piece))
            self.keys += len(piece[1])

    def extend(self, other: "Summary") -> None:
        for name, value in vars(other).items():
            setattr(self, name, getattr(self, name) + value)

    def shown_ranges(self) -> Ranges:
        """Return the largest m of each series that any page shows."""
        ranges: Ranges = {table.name: {} for table in COMPUTED}
        for name, series, max_m in self.shown:
            ranges[name][tuple(series)] = max(max_m, ranges[name].get(tuple(series), -1))
        return ranges

    def without(self, sections: tuple[str, ...]) -> Meanings:
        """Return the words of the search box, but for those that lead into these sections."""
        plainest_first = [named for _, named in sorted(self.matches, key=lambda match: match[0])]
        return Meanings(
            [(name, address) for name, address in self.names if not address.startswith(sections)],
            self.pages,
            [
                one
                for one in map(Named._make, self.named + plainest_first)
                if not one.address.startswith(sections)
            ],
        )

    def save(self, folder: Path) -> None:
        (folder / SUMMARY).write_text(json.dumps({**vars(self), "pieces": []}), encoding="ascii")
        (folder / PIECES).write_text(json.dumps(self.pieces), encoding="ascii")

    @staticmethod
    def load(folder: Path) -> "Summary":
        """All but the pieces."""
        return Summary(**json.loads((folder / SUMMARY).read_bytes()))


def saved_pieces(folders: Iterable[Path]) -> Iterator[tuple[int, Piece]]:
    for folder in folders:
        yield from json.loads((folder / PIECES).read_bytes())
