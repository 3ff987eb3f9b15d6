"""What a task that renders pages tells the rest of the site, left as a file in its folder."""

import json
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from ledin.site.lookup import Piece, Run, pieces
from ledin.site.search import Name
from ledin.tables.schema import Row, Table

SUMMARY = "summary.json"


@dataclass
class Summary:
    shown: list[tuple[str, Row, int]] = field(default_factory=list)  # table, series, largest m on a page
    pieces: list[tuple[int, Piece]] = field(default_factory=list)  # each with its rank in the lookup
    names: list[Name] = field(default_factory=list)  # for the search box
    first_lines: list[str] = field(default_factory=list)  # for the home page

    def show(self, table: Table, series: Row, count: int) -> None:
        self.shown.append((table.name, series, count - 1))

    def index(self, rank: int, runs: Iterable[Run]) -> None:
        self.pieces += [(rank, piece) for piece in pieces(runs)]

    def save(self, folder: Path) -> None:
        (folder / SUMMARY).write_text(json.dumps(vars(self)), encoding="ascii")

    @staticmethod
    def load(folder: Path) -> "Summary":
        return Summary(**json.loads((folder / SUMMARY).read_bytes()))
