"""What the site needs from the annex: identities, facts, laws and the box. `build.py` hands it in."""

from pathlib import Path
from typing import NamedTuple, Protocol

from ledin.catalog import NamedSequence
from ledin.formulas.tree import Expression
from ledin.site.summary import Summary
from ledin.sums.summand import Summand
from ledin.tables.prove.numbered import RowProver
from ledin.tables.schema import Row, StoredTable
from ledin.work.tasks import Task


class ShortForms(Protocol):
    """The short forms of one sequence's sums. Its repr is part of a key of the cache."""

    def of(self, g: Summand, m: int) -> Expression:
        """Return the short form of Σ k^m·g(k), which is empty if none is stored."""


class Beside(NamedTuple):
    """What a sequence's page shows of its identities and facts."""

    identities: int
    has_facts: bool
    short_forms: ShortForms


class Annex(Protocol):
    """The annex's part of the site, for one folder of tables."""

    def page_tasks(self) -> list[Task]:
        """Return the tasks that render its pages."""

    def beside(self, sequence: NamedSequence) -> Beside: ...

    def sections(self) -> dict[str, bool]:
        """Return the address of each of its sections, with whether the catalog has rows for it."""

    def context(self) -> dict[str, object]:
        """Return what the home page and the written pages say about it."""

    def write_indexes(self, pages: Path, whole: Summary, context: dict[str, object]) -> None:
        """Write the pages and files that list all of its rows."""

    def file_tasks(self, whole: Summary) -> list[Task]:
        """Return the tasks that write its files which the generator would only copy."""

    def proof_tasks(self) -> tuple[list[Task], set[Row]]:
        """Return the tasks that prove its rows and write the proofs out, and those rows, unnumbered."""

    def provers(self) -> dict[StoredTable, RowProver]:
        """Return the proof of a row, for each of its tables."""
