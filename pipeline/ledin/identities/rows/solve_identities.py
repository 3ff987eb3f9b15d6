"""The task that solves identities. Their rows are numbered later, once it is known how many there are."""

import json
from collections.abc import Mapping
from pathlib import Path

from ledin import resources
from ledin.catalog import LISTED, Identity, NamedSequence
from ledin.errors import BuildError, Fault, InputError, LimitError
from ledin.formulas.printer import as_text
from ledin.formulas.tree import letters_of
from ledin.identities.rows.stored_identity import symbols_text
from ledin.printed.columns import guarded_formula
from ledin.questions.answers import wording
from ledin.questions.finding.sums.closed import Closed, closed_form, explicit_form
from ledin.questions.language.linear import Linear
from ledin.questions.language.moving import moved, own_letters
from ledin.questions.language.sequences import Scope, scope_of
from ledin.questions.proving.evaluation.exact import Evaluator
from ledin.questions.reading.source import MAX_CHARACTERS
from ledin.questions.reading.statement import read_expression
from ledin.tables import cell_text
from ledin.tables.schema import IDENTITIES, Row
from ledin.tables.write.pieces import write_piece


def write_identities(
    folder: Path, named: Mapping[str, NamedSequence], identities: tuple[Identity, ...]
) -> None:
    """A generated sum that is past a limit is left out. A listed one is an error."""
    scope, rows = scope_of(named), []
    for identity in identities:
        try:
            closed = closed_form(own_letters(read_expression(identity.sum, scope), scope), scope)
            if closed.new and identity.kind != LISTED:
                rows += _without_new_sequences(identity, closed, scope)
            else:
                rows.append(_row(identity, closed, scope))
        except Fault as fault:
            raise BuildError(f"the identity {identity.id}: {fault}") from fault
        except InputError as error:
            if identity.kind == LISTED:
                raise InputError(f"the identity {identity.id}: {error}") from error
    write_piece(folder, IDENTITIES, rows)


def _without_new_sequences(identity: Identity, closed: Closed, scope: Scope) -> list[Row]:
    """The explicit formula. If the catalog's terms do for even n and for odd n, also a row for each."""
    rows, parities = [_row(identity, explicit_form(closed), scope)], {"even": 0, "odd": 1}
    halves = [
        closed_form(moved(closed.typed, {"n": Linear((("n", 2),), r)}), scope) for r in parities.values()
    ]
    for parity, half in zip(parities, halves, strict=True) if not any(one.new for one in halves) else ():
        own = identity._replace(id=f"{identity.id}_{parity}-n", sum=as_text(half.typed))
        rows.append(_row(own, half, scope))
    return rows


def _row(identity: Identity, closed: Closed, scope: Scope) -> Row:
    if len(form := as_text(closed.result)) > MAX_CHARACTERS:
        raise LimitError(f"its closed form is past the limit of {MAX_CHARACTERS:,} characters")
    return (
        identity.id,
        guarded_formula(identity.sum),
        guarded_formula(form),
        json.dumps(wording.conditions(closed.proof)),
        json.dumps(list(map(wording.definition, closed.new))),
        identity.oeis or _a_number(closed),
        identity.kind,
        cell_text.guarded(identity.name),
        symbols_text(closed.scope.used_in(closed.typed, closed.result), scope),
    )


def _a_number(closed: Closed) -> str:
    """Of the OEIS entry whose terms are the values at n = 1, 2, …."""
    if letters_of(closed.typed) == {"n"} and closed.proof.lows.get("n", 0) <= 1 and not closed.proof.varying:
        value = Evaluator(closed.scope).function(closed.result)
        first = [str(value({"n": n})) for n in (1, 2, 3)]
        for entry in resources.published_terms()["sums"]:
            terms = entry["terms"].split()
            is_likely = entry["relation"] == "a(n) = S(n)" and terms[:3] == first
            if is_likely and all(str(value({"n": n})) == term for n, term in enumerate(terms, 1)):
                return entry["oeis"]
    return ""
