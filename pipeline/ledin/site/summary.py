"""What a task that renders pages tells the rest of the site, left as files in its folder."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from ledin.identities.box.sheets import Sheet
from ledin.identities.box.tabulated import Lookup
from ledin.site.search.lookup_index import Piece, Run, pieces
from ledin.site.search.search_box import Name, Named, Page
from ledin.tables.schema import Row, StoredTable

SUMMARY = "summary.json"
PIECES = "pieces.json"  # apart, as they are large and no page waits for them


@dataclass
class Summary:
    shown: list[tuple[str, Row, int]] = field(default_factory=list)  # table, series, largest m on a page
    pieces: list[tuple[int, Piece]] = field(default_factory=list)  # each with its rank in the lookup
    keys: int = 0  # in all pieces together
    names: list[Name] = field(default_factory=list)  # for the search box
    pages: list[Page] = field(default_factory=list)  # likewise
    named: list[Named] = field(default_factory=list)  # likewise, the rows that have a name
    lookups: list[Lookup] = field(default_factory=list)  # for the box
    sheets: list[Sheet] = field(default_factory=list)  # for the box

    def show(self, table: StoredTable, series: Row, count: int) -> None:
        self.shown.append((table.name, series, count - 1))

    def index(self, rank: int, runs: Iterable[Run]) -> None:
        for piece in pieces(runs):
            self.pieces.append((rank, piece))
            self.keys += len(piece[1])

    def extend(self, other: "Summary") -> None:
        for name, value in vars(other).items():
            setattr(self, name, getattr(self, name) + value)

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
