"""Proves the table `identities`. Each row says how many there are, so that a lost one shows."""

from collections import Counter
from collections.abc import Callable, Mapping
from concurrent.futures import Executor
from functools import partial
from pathlib import Path

from ledin.answers import wording
from ledin.catalog import Sequence
from ledin.errors import InputError, quoted
from ledin.language.claims import expressions_in, relation, with_own_letters
from ledin.language.printing.prose import text_of
from ledin.language.reading.statement import read
from ledin.language.tree import holds
from ledin.proving.convergence import Diverges
from ledin.proving.prover import prove
from ledin.proving.second_look import look_at_proof
from ledin.proving.stated import Range, range_of
from ledin.tables.prove.group_rows import TableFile
from ledin.tables.read.table_files import files_of, read_rows
from ledin.tables.schema import IDENTITIES, Row
from ledin.tables.stored_identity import StoredIdentity, cell, parse_identity
from ledin.work.pool import in_order
from ledin.work.progress import progress

_BATCH = 50


def verify_identities(
    folder: Path, sequences: Mapping[str, Sequence], pool: Executor, report: Callable[[str], None]
) -> int:
    """Returns the number of rows. One that both formats hold is proven once."""
    proven: dict[str, Row] = {}
    for path in files_of(IDENTITIES, folder):
        file, rows = TableFile(IDENTITIES, path), list(read_rows(IDENTITIES, path))
        places = {row: file.place(line, {"identity": row[0]}) for line, row in rows}
        _check_count(path, [row for _, row in rows], places, report)
        fresh = [row for row in places if proven.get(row[0]) != row]
        batches = [fresh[i : i + _BATCH] for i in range(0, len(fresh), _BATCH)]
        for flaws in progress(in_order(pool, partial(_flaws, sequences), batches), f"Proving {path.name}"):
            for row, cause in flaws:
                report(f"{places[row]}: {cause}")
        for row in fresh if proven else ():
            report(f"{places[row]}: this row is missing or different in {IDENTITIES.name}.csv")
        proven = proven or {row[0]: row for row in places}
    return len(proven)


def _check_count(
    path: Path, rows: list[Row], places: Mapping[Row, str], report: Callable[[str], None]
) -> None:
    if not rows:
        report(f"{path.name}: has no rows")
        return
    stated = Counter(cell(row, "rows") for row in rows).most_common(1)[0][0]
    count, seen = int(stated) if stated.isdecimal() and len(stated) < 8 else 0, set[str]()
    missing = dict.fromkeys(map(str, range(1, count + 1)))
    for row in rows:
        if not row[0] or row[0] in seen:
            report(f"{places[row]}: {'this row is repeated' if row[0] else 'the cell identity is empty'}")
        elif cell(row, "rows") != stated or missing.pop(cell(row, "row"), True):
            report(f"{places[row]}: row and rows do not fit those of the other rows")
        seen.add(row[0])
    for number in missing:
        report(f"{path.name} (row={number}, rows={count}): this row is missing")


def _flaws(sequences: Mapping[str, Sequence], rows: list[Row]) -> list[tuple[Row, str]]:
    found = []
    for row in rows:
        try:
            _prove(parse_identity(row, sequences))
        except InputError as error:
            found.append((row, str(error).splitlines()[0]))
        except Diverges:
            found.append((row, "the sum diverges"))
    return found


def _prove(identity: StoredIdentity) -> None:
    if holds(identity.closed_form, "sum", "binomial"):
        raise InputError("closed_form holds a sum or a binomial")
    claim = relation(identity.sum, "=", identity.closed_form)
    left, right = expressions_in(with_own_letters(claim, identity.scope.parameters_in(identity.sum)))
    if not (proof := prove(left, right, identity.scope)):
        raise InputError("closed_form is not equal to the sum")
    look_at_proof(claim, proof, identity.scope)
    if sorted(identity.conditions) == sorted(wording.conditions(proof)):
        return
    inequalities = [text for text in identity.conditions if ">=" in text or "<=" in text]
    stated = (
        range_of(read(", ".join(["0", *inequalities]), identity.scope).stated) if inequalities else Range()
    )
    unmet = [*wording.bounds(c for c in proof.conditions if not stated.implies(c)), *wording.provisos(proof)]
    if lacking := [text for text in map(text_of, unmet) if text not in identity.conditions]:
        raise InputError(f"the proof needs the condition {quoted(lacking[0])}")
