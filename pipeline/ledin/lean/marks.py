"""Marks on the rendered pages the rows that Lean accepted, and publishes their files."""

import json
import re
from collections import defaultdict
from functools import partial
from pathlib import Path
from typing import cast
from zipfile import ZIP_DEFLATED, ZipFile

from ledin.caches import memoised
from ledin.catalog import NamedSequence
from ledin.lean.library import LEMMAS
from ledin.lean.rows import MAX_M, form_text
from ledin.lean.stored import TEXTS, Checked, polynomials_in
from ledin.site import names
from ledin.site.pages import ledins_table
from ledin.sums.summand import Summand
from ledin.tables import cell_text
from ledin.tables.inventory import family_series, variant_series, variant_summand
from ledin.tables.prove.verify import read_contents
from ledin.tables.read.selection import select
from ledin.tables.schema import (
    CONSTANT,
    CONSTANTS,
    GENERAL,
    IDENTITIES,
    POLYNOMIALS,
    STATEMENTS,
    VARIANTS,
    Row,
    StoredTable,
)
from ledin.work.files import write_text

# A row's tag, its id, and what stands before its mark: in a table, all up to the cell of its menu.
_ROW = re.compile(
    r'(<(?:section|tr) class="formula" id="([^"]+)"[^>]*)(>\s*(?=<header>)|><th.*?<td class="menu">)'
)


def publish_lean(checked: Checked, tables: Path, pages: Path) -> None:
    """A row's text for the copy menu is lean/NAME.lean, and the lemmas that it needs are in lean/lemmas/."""
    with ZipFile(pages / "downloads" / "lean.zip", "w", ZIP_DEFLATED, compresslevel=1) as archive:
        for path in (path for folder in checked.folders for path in sorted(folder.glob("*.lean"))):
            with archive.open(path.name, "w") as member:  # dated 1980, so builds agree
                member.write(path.read_bytes())
    for path in LEMMAS.glob("*.lean"):
        write_text(pages / "lean" / "lemmas" / path.name, path.read_text(encoding="utf-8"))
    marks = _Marks(checked, tables, pages)
    for page in pages.rglob("index.md"):
        address, text = (
            page.relative_to(pages).as_posix().removesuffix("index.md"),
            page.read_text(encoding="utf-8"),
        )
        if (marked := _ROW.sub(partial(marks.marked, address), text)) != text:
            page.unlink()  # it is a link into the cache
            write_text(page, marked)


class _Marks:
    def __init__(self, checked: Checked, tables: Path, pages: Path) -> None:
        self.tables, self.pages, contents = tables, pages, read_contents(tables)
        self.accepted = {(unit.table, *unit.key) for unit in checked.accepted}
        for unit in (unit for unit in checked.accepted if unit.table == CONSTANTS.name):
            self.accepted |= {
                (unit.table, *unit.key[:2], str(m)) for m in range(int(unit.key[2]), int(unit.key[3]) + 1)
            }
        self.claims: dict[Row, str] = {}
        for folder in (folder for folder in checked.folders if (folder / TEXTS).exists()):
            texts = json.loads((folder / TEXTS).read_bytes())
            table = next((path.name.partition("_")[0] for path in folder.glob("*.lean")), "")
            self.claims |= {
                (table, key): text for key, text in texts.items() if (table, key) in self.accepted
            }
        self.sums = {names.sequence_address(key): (w, Summand(w.w)) for key, w in contents.sequences.items()}
        for series in contents.ranges[VARIANTS.name]:
            g = variant_summand(contents.sequences[series[0]].w, series)
            self.sums[names.sequence_address(series[0], g)] = contents.sequences[series[0]], g
        self.families = {
            names.family_address((cell_text.plain(series[0]), cell_text.plain(series[1]))): series
            for series in contents.ranges[POLYNOMIALS.name]
        }
        self.members = list(ledins_table.members(list(contents.sequences.values())).values())

    def marked(self, address: str, match: re.Match[str]) -> str:
        page = re.search(r' data-page="([^"]+)"', match[1])  # the home page shows rows of other pages
        if (text := self._text(page[1] if page else address, match[2])) is None:
            return match[0]
        name = f"{address}{match[2]}"
        if text:
            write_text(self.pages / "lean" / f"{name}.lean", text)
        link = f'<a class="lean" href="{"../" * address.count("/")}method/#lean">Checked by Lean</a>'
        return f'{match[1]} data-lean="{name if text else ""}"{match[3]}{link}'

    def _text(self, address: str, key: str) -> str | None:
        """None unless Lean accepted all that the row shows. It is empty if the row has no file of its own."""
        if address.startswith("identities/") or (address.endswith("facts/") and address not in self.sums):
            return self.claims.get(
                (IDENTITIES.name if address.startswith("identities/") else STATEMENTS.name, key)
            )
        if not re.fullmatch(r"[mp]\d+", key):
            return None
        m = key[1:]
        if address in self.sums:
            return self._form(*self.sums[address], m)
        if address == "general/" or address in self.families:
            row = (
                (POLYNOMIALS.name, *self.families[address], m)
                if address in self.families
                else (GENERAL.name, m)
            )
            return "" if row in self.accepted else None
        is_ledins = address.startswith("ledin/")
        forms = [self._form(w, Summand(w.w), m) for w in self.members] if is_ledins else []
        if not forms or None in forms:
            return None
        bodies = [cast(str, form).partition("\n") for form in forms]
        return bodies[0][0] + "".join(
            f"\nnamespace sum{i}\n{body}end sum{i}\n" for i, (_, _, body) in enumerate(bodies, 1)
        )

    def _form(self, sequence: NamedSequence, g: Summand, m: str) -> str | None:
        is_family = g.is_plain and g.w.is_horadam
        table, series = (
            (POLYNOMIALS, family_series(g.w.pq)) if is_family else (VARIANTS, variant_series(sequence.id, g))
        )
        if (table.name, *series, m) not in self.accepted or (
            is_family and (CONSTANTS.name, sequence.id, "0", m) not in self.accepted
        ):
            return None
        rows = _rows(table, self.tables, series)[m]
        cells = (
            (row[-1] for row in _rows(CONSTANTS, self.tables, (sequence.id,))[m] if row[2] == "0")
            if is_family
            else (row[-1] for row in rows if row[-3] == CONSTANT)
        )
        return form_text(
            g,
            int(m),
            polynomials_in(rows, None if is_family else g),
            cell_text.ratio(next(cells)),
            sequence.name,
        )


@memoised(8)
def _rows(table: StoredTable, tables: Path, leading: Row) -> dict[str, list[Row]]:
    """By m."""
    found = defaultdict[str, list[Row]](list)
    for row in select(table, tables, leading[:2], MAX_M):  # later cells of a key are stored as numbers
        if row[: len(leading)] == leading:
            found[table.cell(row, "m")].append(row)
    return found
