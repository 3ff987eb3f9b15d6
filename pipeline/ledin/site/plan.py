"""Which tasks render the pages of each stored table.

The tables are unique, so a task's ranges stand for its rows in the key of the cache.
"""

from collections.abc import Callable
from pathlib import Path

from ledin.catalog import Site
from ledin.identities.pages.facts import fact_tasks
from ledin.identities.pages.identities import identity_tasks, rows_by_sequence
from ledin.identities.rows.stored_identity import used_by
from ledin.site.chapter.pages import EXAMPLES, render_chapter
from ledin.site.pages import ledins_table
from ledin.site.pages.family import places, render_family
from ledin.site.pages.general import render_general
from ledin.site.pages.sequence import render_sequence
from ledin.tables import cell_text
from ledin.tables.inventory import family_series
from ledin.tables.prove.verify import read_contents
from ledin.tables.read.selection import numbered_rows
from ledin.tables.schema import (
    CONSTANTS,
    EULERIAN,
    GENERAL,
    IDENTITIES,
    PERIODS,
    POLYNOMIALS,
    STATEMENTS,
    VARIANTS,
    StoredTable,
)
from ledin.work.tasks import Task


class Stored:
    """An overview of a folder of tables."""

    def __init__(self, tables: Path, site: Site) -> None:
        self.contents, self.site = read_contents(tables), site
        self.ranges, self.sequences = self.contents.ranges, self.contents.sequences
        self.families = {
            (cell_text.plain(p), cell_text.plain(q)): m for (p, q), m in self.ranges[POLYNOMIALS.name].items()
        }
        self.places = places(self.families, self.sequences)
        self.identities = numbered_rows(IDENTITIES, tables)
        self.identities_of = rows_by_sequence(self.identities)
        self.fact_tasks, self.fact_counts = fact_tasks(tables, self.sequences)
        self.members = ledins_table.members(list(self.sequences.values()))  # of Ledin's table
        self.last_page = ledins_table.last_page(self.members, self.ranges)


def page_tasks(stored: Stored) -> list[Task]:
    tasks = [
        Task(ledins_table.render_ledins_table, (stored.members, stored.last_page)),
        Task(render_chapter, ([name for name in EXAMPLES if name in stored.sequences],)),
    ]
    return tasks + [task for tasks_of in dict.fromkeys(PAGES.values()) for task in tasks_of(stored)]


def _sequences(stored: Stored) -> list[Task]:
    ranges, members, tasks = stored.ranges, list(stored.members.values()), []
    for name, sequence in stored.sequences.items():
        variants, constants = (
            {s: m for s, m in ranges[t.name].items() if s[0] == name} for t in (VARIANTS, CONSTANTS)
        )
        family_m = ranges[POLYNOMIALS.name][family_series(sequence.w.pq)] if sequence.w.is_horadam else 0
        own = stored.identities_of.get(name, [])
        companions = [other for other in members if other != sequence] if sequence in members else None
        credit = f"{stored.site.title} ({stored.site.licence_name})"
        rows = (sequence, family_m, constants, variants, own, used_by(own, stored.sequences))
        tasks.append(Task(render_sequence, (*rows, name in stored.fact_counts, companions, credit)))
    return tasks


def _families(stored: Stored) -> list[Task]:
    ranges = stored.ranges[POLYNOMIALS.name]
    return [Task(render_family, (place, ranges[family_series(place.family)])) for place in stored.places]


def _general(stored: Stored) -> list[Task]:
    return [Task(render_general, (stored.ranges[GENERAL.name].get(()), stored.ranges[EULERIAN.name].get(())))]


def _identities(stored: Stored) -> list[Task]:
    return identity_tasks(stored.identities, stored.identities_of, stored.sequences)


def _facts(stored: Stored) -> list[Task]:
    return stored.fact_tasks


# Two tables may share their pages.
PAGES: dict[StoredTable, Callable[[Stored], list[Task]]] = {
    CONSTANTS: _sequences,
    VARIANTS: _sequences,
    POLYNOMIALS: _families,
    GENERAL: _general,
    EULERIAN: _general,
    IDENTITIES: _identities,
    STATEMENTS: _facts,
    PERIODS: _facts,
}
