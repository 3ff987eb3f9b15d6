"""Which tasks render the pages of each stored table.

The tables are unique, so a task's ranges stand for its rows in the key of the cache.
"""

from collections.abc import Callable
from pathlib import Path

from ledin.catalog import Catalog, Family
from ledin.site.annex import Annex
from ledin.site.chapter.pages import EXAMPLES, render_chapter
from ledin.site.pages import ledins_table
from ledin.site.pages.family import places, render_family
from ledin.site.pages.family_in_letters import render_family_in_letters
from ledin.site.pages.general import render_general
from ledin.site.pages.sequence import Extent, render_sequence
from ledin.tables import cell_text
from ledin.tables.inventory import family_series
from ledin.tables.prove.verify import read_contents
from ledin.tables.schema import (
    CONSTANTS,
    EULERIAN,
    FORMS,
    GENERAL,
    POLYNOMIALS,
    VARIANTS,
    Row,
    StoredTable,
)
from ledin.work.tasks import Task


class Stored:
    """An overview of a folder of tables."""

    def __init__(self, folder: Path, catalog: Catalog) -> None:
        self.folder = folder
        self.site = catalog.site
        self.listed = catalog.listed_families  # the tables hold no family's name or id
        self.in_letters = [one for one in self.listed if not one.is_rational]  # and the complex ones
        self.contents = read_contents(folder)
        self.ranges = self.contents.ranges
        self.sequences = self.contents.sequences
        self.families: list[Family] = [
            (cell_text.plain(p), cell_text.plain(q)) for p, q in self.ranges[POLYNOMIALS.name]
        ]
        self.places = places(self.families, self.sequences, self.listed)
        self.members = ledins_table.members(self.sequences.values())  # of Ledin's table
        self.last_page = ledins_table.last_page(self.members, self.ranges)

    def ranges_of(self, table: StoredTable, identifier: str) -> dict[Row, int]:
        """Return the largest m of each series that one sequence has in this table."""
        return {series: m for series, m in self.ranges[table.name].items() if series[0] == identifier}


def page_tasks(stored: Stored, annex: Annex, empty: tuple[str, ...]) -> list[Task]:
    """Return the tasks that render Ledin's table, the chapter, and the pages of every stored table.

    `empty` has the sections without rows.
    """
    tasks = [
        Task(ledins_table.render_ledins_table, (stored.members, stored.last_page)),
        Task(render_chapter, ([name for name in EXAMPLES if name in stored.sequences], empty)),
    ]
    for tasks_of in dict.fromkeys(PAGES.values()):
        tasks += tasks_of(stored, annex)
    return tasks + annex.page_tasks()


def _sequences(stored: Stored, annex: Annex) -> list[Task]:
    members = list(stored.members.values())
    credit = f"{stored.site.title} ({stored.site.licence_name})"
    tasks = []
    for name, sequence in stored.sequences.items():
        w = sequence.w
        family_m = stored.ranges[POLYNOMIALS.name][family_series(w.pq)] if w.is_horadam else 0
        extent = Extent(family_m, stored.ranges_of(CONSTANTS, name), stored.ranges_of(VARIANTS, name))
        companions = [other for other in members if other != sequence] if sequence in members else None
        tasks.append(Task(render_sequence, (sequence, extent, annex.beside(sequence), companions, credit)))
    return tasks


def _families(stored: Stored, _: Annex) -> list[Task]:
    ranges = stored.ranges[POLYNOMIALS.name]
    return [Task(render_family, (place, ranges[family_series(place.family)])) for place in stored.places]


def _families_in_letters(stored: Stored, _: Annex) -> list[Task]:
    return [Task(render_family_in_letters, (family,)) for family in stored.in_letters]


def _general(stored: Stored, _: Annex) -> list[Task]:
    return [Task(render_general, (stored.ranges[GENERAL.name].get(()), stored.ranges[EULERIAN.name].get(())))]


# Two tables may share their pages.

PAGES: dict[StoredTable, Callable[[Stored, Annex], list[Task]]] = {
    CONSTANTS: _sequences,
    VARIANTS: _sequences,
    POLYNOMIALS: _families,
    FORMS: _families_in_letters,
    GENERAL: _general,
    EULERIAN: _general,
}
