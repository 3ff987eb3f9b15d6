"""The tasks that find a catalog's identities, statements and periods."""

from collections.abc import Iterator
from itertools import groupby

from ledin.catalog import Catalog
from ledin.identities.rows.periods import write_periods
from ledin.identities.rows.relatives import Relatives
from ledin.identities.rows.solve_identities import write_identities
from ledin.identities.rows.state_facts import write_listed_statements, write_statements
from ledin.tables.schema import IDENTITIES, PERIODS, STATEMENTS
from ledin.tables.write.plan import COMPUTING, Writers
from ledin.work.tasks import Task

_IN_A_TASK = 50


def _identity_tasks(catalog: Catalog) -> Iterator[Task]:
    if not catalog.identities:
        return
    relatives = Relatives(entry.sequence for entry in catalog.entries)
    for (about, _), group in groupby(catalog.identities, key=lambda one: (one.about, one.kind)):
        identities = tuple(group)
        named = relatives.of(about)
        for i in range(0, len(identities), _IN_A_TASK):
            yield Task(write_identities, (named, identities[i : i + _IN_A_TASK]))


def _statement_tasks(catalog: Catalog) -> Iterator[Task]:
    listed = catalog.facts.listed
    if not (listed or catalog.facts.statements):
        return
    relatives = Relatives(entry.sequence for entry in catalog.entries)
    for i in range(0, len(listed), _IN_A_TASK):
        yield Task(write_listed_statements, (relatives.of(()), listed[i : i + _IN_A_TASK]))
    for name in catalog.facts.statements:
        yield Task(write_statements, (relatives.of([name]), name))


def _period_tasks(catalog: Catalog) -> Iterator[Task]:
    for entry in catalog.entries:
        if entry.sequence.id in catalog.facts.periods:
            yield Task(write_periods, (entry.sequence,))


WRITERS: Writers = {
    IDENTITIES: (COMPUTING, _identity_tasks),
    STATEMENTS: ("Finding the statements", _statement_tasks),
    PERIODS: ("Finding the periods", _period_tasks),
}
