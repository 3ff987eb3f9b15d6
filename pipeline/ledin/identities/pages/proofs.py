"""Proves each identity and each statement, and writes its proof out in proofs/TABLE/ID.json."""

import json
from collections.abc import Mapping
from pathlib import Path

from ledin.catalog import NamedSequence
from ledin.errors import BuildError, Fault, InputError
from ledin.formulas.prose_html import golden_note, html_of
from ledin.identities.rows.proofs import prove_row
from ledin.identities.rows.stored_identity import batches_of
from ledin.questions.answers.verdict import written_proof
from ledin.tables.prove.verify import read_contents
from ledin.tables.read.selection import numbered_rows
from ledin.tables.schema import IDENTITIES, STATEMENTS, Row, StoredTable
from ledin.work.files import write_text
from ledin.work.tasks import Task

_IN_A_TASK = 25


def proof_tasks(tables: Path) -> tuple[list[Task], set[Row]]:
    """The tasks, and the rows that they prove, without their numbers."""
    sequences, tasks, covered = read_contents(tables).sequences, list[Task](), set[Row]()
    for table in (IDENTITIES, STATEMENTS):
        covered.update(rows := numbered_rows(table, tables))
        tasks += [Task(_write, (table, *batch)) for batch in batches_of(table, rows, sequences, _IN_A_TASK)]
    return tasks, covered


def _write(folder: Path, table: StoredTable, rows: list[Row], sequences: Mapping[str, NamedSequence]) -> None:
    for row in rows:
        try:
            asked, links = prove_row(table, row, sequences)
            markup = "".join(map(html_of, written_proof(links, asked.scope)))
        except (InputError, Fault) as error:
            raise BuildError(f"{table.name} ({row[0]}): {error}") from error
        write_text(
            folder / "proofs" / table.name / f"{row[0]}.json",
            json.dumps(markup + golden_note(markup), ensure_ascii=False),
        )
