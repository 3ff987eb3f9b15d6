"""Proves the tables whose rows are numbered: `identities`, `statements` and `periods`."""

from collections import Counter
from collections.abc import Callable, Container, Mapping
from concurrent.futures import Executor
from functools import partial
from itertools import groupby
from pathlib import Path

from ledin.caches import memoised
from ledin.catalog import NamedSequence
from ledin.errors import Fault, InputError, quoted
from ledin.formulas.prose import text_of
from ledin.formulas.tree import holds
from ledin.identities.rows.periods import period_rows
from ledin.identities.rows.stored_identity import parse_identity, stored_range
from ledin.identities.rows.stored_statement import digest_of, parse_statement
from ledin.questions.answers import wording
from ledin.questions.answers.proof import Links, proven_links
from ledin.questions.answers.request import Request
from ledin.questions.language.claims import relation
from ledin.questions.language.statement import Statement
from ledin.questions.proving.analysis.convergence import Diverges
from ledin.questions.proving.decision import merged
from ledin.tables.prove.group_rows import TableFile
from ledin.tables.read.table_files import files_of, read_rows
from ledin.tables.schema import IDENTITIES, PERIODS, STATEMENTS, Row, StoredTable
from ledin.work.pool import in_order
from ledin.work.progress import progress

_BATCH = 25


def verify_numbered(
    table: StoredTable,
    folder: Path,
    sequences: Mapping[str, NamedSequence],
    pool: Executor,
    report: Callable[[str], None],
    done: Container[Row] = (),
) -> int:
    """Returns the number of rows. One that both formats hold is proven once.

    `done` has rows, without their numbers, that the caller proves itself.
    """
    proven_rows: dict[Row, Row] = {}
    for path in files_of(table, folder):
        file, rows, width = TableFile(table, path), list(read_rows(table, path)), len(table.key)
        lines = {row: line for line, row in rows}
        flaw = partial(_report, file, lines, report)
        _check_count(table, path, [row for _, row in rows], flaw, report)
        fresh = [row for row in lines if proven_rows.get(row[:width]) != row]
        left = [row for row in fresh if row[:-2] not in done]
        batches = [left[i : i + _BATCH] for i in range(0, len(left), _BATCH)]
        if table is PERIODS:
            batches = [
                list(own) for _, own in groupby(sorted(left, key=lambda row: row[0]), key=lambda row: row[0])
            ]
        for flaws in progress(
            in_order(pool, partial(_flaws, table, sequences), batches), f"Proving {path.name}"
        ):
            for row, cause in flaws:
                flaw(row, cause)
        for row in fresh if proven_rows else ():
            flaw(row, f"this row is missing or different in {table.name}.csv")
        proven_rows = proven_rows or {row[:width]: row for row in lines}
    return len(proven_rows)


def _report(
    file: TableFile, lines: Mapping[Row, int], report: Callable[[str], None], row: Row, cause: str
) -> None:
    report(f"{file.place(lines[row], dict(zip(file.table.key, row, strict=False)))}: {cause}")


def _check_count(
    table: StoredTable,
    path: Path,
    rows: list[Row],
    flaw: Callable[[Row, str], None],
    report: Callable[[str], None],
) -> None:
    if not rows:
        report(f"{path.name}: has no rows")
        return
    stated = Counter(table.cell(row, "rows") for row in rows).most_common(1)[0][0]
    total, seen = int(stated) if stated.isdecimal() and len(stated) < 8 else 0, set[Row]()
    missing = dict.fromkeys(map(str, range(1, total + 1)))
    for row in rows:
        if "" in (key := row[: len(table.key)]):
            flaw(row, f"the cell {table.key[key.index('')]} is empty")
        elif key in seen:
            flaw(row, "this row is repeated")
        elif table.cell(row, "rows") != stated or missing.pop(table.cell(row, "row"), True):
            flaw(row, "row and rows do not fit those of the other rows")
        seen.add(key)
    for place in missing:
        report(f"{path.name} (row={place}, rows={total}): this row is missing")


def _flaws(
    table: StoredTable, sequences: Mapping[str, NamedSequence], rows: list[Row]
) -> list[tuple[Row, str]]:
    found = []
    for row in rows:
        try:
            PROVERS[table](row, sequences)
        except (InputError, Fault) as error:
            found.append((row, str(error).splitlines()[0]))
        except Diverges:
            found.append((row, "the sum diverges"))
    return found


def prove_row(table: StoredTable, row: Row, sequences: Mapping[str, NamedSequence]) -> tuple[Request, Links]:
    """The claim of an identity or a statement, and its proof. Raises InputError if the row is wrong."""
    proven = PROVERS[table](row, sequences)
    assert proven, "a period is no claim that can be written out"
    return proven


def _prove_identity(row: Row, sequences: Mapping[str, NamedSequence]) -> tuple[Request, Links]:
    identity = parse_identity(row, sequences)
    if holds(identity.closed_form, "sum", "binomial"):
        raise InputError("closed_form holds a sum or a binomial")
    asked = Request(Statement(relation(identity.sum, "=", identity.closed_form)), identity.scope)
    return asked, _proven(asked, identity.conditions, "closed_form is not equal to the sum: the row")


def _prove_statement(row: Row, sequences: Mapping[str, NamedSequence]) -> tuple[Request, Links]:
    statement = parse_statement(row, sequences)
    links = _proven(statement.asked, statement.conditions, "text")
    if digest_of(row) != STATEMENTS.cell(row, "digest").lower():
        raise InputError("a cell was changed, as its digest shows")
    return statement.asked, links


def _proven(asked: Request, stored: list[str], subject: str) -> Links:
    """The stored conditions may ask for more than the proof needs, but not for less."""
    try:
        links = proven_links(asked)
    except InputError as error:
        raise InputError(f"{subject} {error}") from error
    stated, proof = stored_range(stored), merged([decision.proof for _, decision in links if decision.proof])
    unmet = [*wording.bounds(c for c in proof.conditions if not stated.implies(c)), *wording.provisos(proof)]
    if lacking := [text for text in map(text_of, unmet) if text not in stored]:
        raise InputError(f"the proof needs the condition {quoted(lacking[0])}")
    return links


def _prove_period(row: Row, sequences: Mapping[str, NamedSequence]) -> None:
    if row[0] not in sequences:
        raise InputError(f"the sequence {quoted(row[0])} is not in the table of sequences")
    if not (true := _periods(sequences[row[0]]).get(row[1])):
        raise InputError("this modulus is not one of those that are tabulated for the sequence")
    for name, found, expected in zip(PERIODS.names, row, true, strict=False):
        if found != expected:
            raise InputError(f"{name} is {expected or 'empty'}, not {quoted(found)}")


@memoised(1)
def _periods(sequence: NamedSequence) -> dict[str, Row]:
    return {row[1]: row for row in period_rows(sequence)}


PROVERS: dict[StoredTable, Callable[[Row, Mapping[str, NamedSequence]], tuple[Request, Links] | None]] = {
    IDENTITIES: _prove_identity,
    STATEMENTS: _prove_statement,
    PERIODS: _prove_period,
}
