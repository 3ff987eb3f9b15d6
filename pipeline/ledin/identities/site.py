"""The annex's part of the site, as `site/annex.py` describes it."""

from collections.abc import Callable
from pathlib import Path

from ledin.catalog import Catalog, NamedSequence
from ledin.identities.box.examples import write_box_keys
from ledin.identities.box.questions import example_questions
from ledin.identities.box.sheets import write_sheets
from ledin.identities.box.tabulated import KEY_FILES
from ledin.identities.pages import laws
from ledin.identities.pages.facts import fact_tasks
from ledin.identities.pages.identities import identity_tasks, index_entries, rows_by_sequence
from ledin.identities.pages.proofs import proof_tasks
from ledin.identities.pages.short_forms import StoredShortForms
from ledin.identities.pages.slices import write_numbered_slices
from ledin.identities.rows.proofs import PROVERS
from ledin.identities.rows.stored_identity import used_by
from ledin.questions.language.laws import all_laws
from ledin.site import names
from ledin.site.annex import Beside
from ledin.site.plan import Stored
from ledin.site.summary import Summary
from ledin.site.templating import write_page
from ledin.tables.prove.numbered import RowProver
from ledin.tables.read.selection import numbered_rows
from ledin.tables.schema import IDENTITIES, PERIODS, STATEMENTS, Row, StoredTable
from ledin.work.tasks import Task


class SiteAnnex:
    def __init__(self, stored: Stored, catalog: Catalog) -> None:
        self._stored = stored
        self._facts = catalog.facts
        self._identities = numbered_rows(IDENTITIES, stored.folder)
        self._identities_of = rows_by_sequence(self._identities)
        self._fact_tasks, self._fact_counts = fact_tasks(stored.folder, stored.sequences)

    def page_tasks(self) -> list[Task]:
        return [task for tasks_of in dict.fromkeys(PAGES.values()) for task in tasks_of(self)]

    def identity_tasks(self) -> list[Task]:
        return identity_tasks(self._identities, self._identities_of, self._stored.sequences)

    def fact_tasks(self) -> list[Task]:
        return self._fact_tasks

    def beside(self, sequence: NamedSequence) -> Beside:
        rows = self._identities_of.get(sequence.id, [])
        short_forms = StoredShortForms(sequence, rows, used_by(rows, self._stored.sequences))
        return Beside(len(rows), sequence.id in self._fact_counts, short_forms)

    def sections(self) -> dict[str, bool]:
        return {
            "laws/": bool(self._facts.statements),
            "identities/": bool(self._identities),
            "facts/": bool(self._fact_counts or self._facts.listed),
        }

    def context(self) -> dict[str, object]:
        sequences = self._stored.sequences
        listed = all_laws().items()
        return {
            "by_sequence": {
                name: self._identities_of[name] for name in sequences if name in self._identities_of
            },
            "entries": index_entries(self._identities),
            "examples": example_questions(list(sequences.values())),
            "answer_files": KEY_FILES,
            "facts": self._fact_counts,
            "laws": [(names.law_address(key), law.name, laws.formulas(law.fibonacci)) for key, law in listed],
        }

    def write_indexes(self, pages: Path, whole: Summary, context: dict[str, object]) -> None:
        stored = self._stored
        write_sheets(pages, list(stored.sequences.values()), whole.sheets, stored.members, stored.last_page)
        laws.write_index_copies(pages / "laws")
        write_page(pages, "identities/", "identities.md", **context)
        write_page(pages, "laws/", "laws.md", **context)

    def file_tasks(self, whole: Summary) -> list[Task]:
        return [Task(write_box_keys, (whole.lookups,)), Task(write_numbered_slices, ())]

    def proof_tasks(self) -> tuple[list[Task], set[Row]]:
        return proof_tasks(self._stored.folder)

    def provers(self) -> dict[StoredTable, RowProver]:
        return dict(PROVERS)


# Two tables may share their pages.
PAGES: dict[StoredTable, Callable[[SiteAnnex], list[Task]]] = {
    IDENTITIES: SiteAnnex.identity_tasks,
    STATEMENTS: SiteAnnex.fact_tasks,
    PERIODS: SiteAnnex.fact_tasks,
}
