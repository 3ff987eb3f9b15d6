"""The proof of one row of `identities`, `statements` or `periods`."""

from collections.abc import Callable, Mapping

from ledin.caches import memoised
from ledin.catalog import NamedSequence
from ledin.errors import InputError, quoted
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
from ledin.tables.schema import IDENTITIES, PERIODS, STATEMENTS, Row, StoredTable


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
    except Diverges as error:
        raise InputError("the sum diverges") from error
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
