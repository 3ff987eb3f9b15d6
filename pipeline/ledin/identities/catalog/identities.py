"""Reads [[identity]] and [identities]: the sums that get a row in the table of identities."""

import hashlib
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from ledin.algebra.recurrences.recurrence import NamedSequence
from ledin.catalog.fields import Fields, degree, label, listed, several
from ledin.catalog.model import LISTED, Entry, Identity
from ledin.catalog.sequence import a_number, safe_id
from ledin.errors import InputError, quoted
from ledin.formulas.printer import as_text
from ledin.identities.catalog import identity_families as families
from ledin.questions.language.moving import own_letters
from ledin.questions.language.sequences import Scope, catalog_scope
from ledin.questions.proving.analysis.convergence import Diverges
from ledin.questions.proving.equations.grid import grid_of
from ledin.questions.proving.equations.prepare import Preparer
from ledin.questions.reading.statement import read

MAX_LISTED = 5000
MAX_PAIRED = 50
MAX_M = 20


def read_identities(top: Fields, entries: list[Entry]) -> tuple[Identity, ...]:
    """Those that are listed come first, and a generated one with the same sum or id gives way."""
    scope = replace(catalog_scope(entry.sequence for entry in entries), is_stored=True)
    found: dict[str, Identity] = {}
    for number, raw in enumerate(listed(top, "identity", MAX_LISTED), 1):
        fields = Fields(raw, f"{top.place}: identity {number}", "sum id name oeis", top.problems)
        fields.drop_blank("id", "name", "oeis")
        text = fields.need("sum", partial(_sum, scope)) or ""
        identifier = fields.get("id", safe_id, "sum-" + hashlib.sha256(text.encode()).hexdigest()[:10])
        identity = Identity(
            identifier, text, LISTED, fields.get("name", label, ""), fields.get("oeis", a_number, "")
        )
        if text and found.setdefault(identifier.casefold(), identity) is not identity:
            fields.report("an earlier identity has the same " + ("id" if "id" in fields.values else "sum"))
    sums = {identity.sum for identity in found.values()}
    for identity in _generated(top, entries, scope):
        if identity.sum not in sums:
            sums.add(found.setdefault(identity.id.casefold(), identity).sum)
    return tuple(found.values())


def _sum(scope: Scope, value: object) -> str:
    """In the plain syntax. What the solver would refuse is refused here, with the other problems."""
    statement = read(formula_text(value), scope)
    if not (e := statement.expression) or statement.definitions:
        raise InputError("give the sum alone, without =; its closed form is computed")
    preparer = Preparer(scope, own := own_letters(e, scope))
    try:
        grid_of(preparer.prepared(own), preparer)
    except Diverges as error:
        raise InputError(f"{error} diverges") from error
    return as_text(e)


def formula_text(value: object) -> str:
    if not isinstance(value, str):
        raise InputError("must be text in quotes")
    if any(c in value for c in "\b\f"):
        raise InputError("holds a control character: put LaTeX in single quotes")
    return value


def _generated(top: Fields, entries: list[Entry], scope: Scope) -> Iterator[Identity]:
    keys = top.table(
        "identities", " ".join(["max_m", "variants_max_m", *families.OF_ONE, "pairs"]), "[identities]"
    )
    limits = [keys.get(key, degree(MAX_M), -1) for key in ("max_m", "variants_max_m")]
    for entry in entries:
        yield from families.short_forms(entry, scope.symbols[entry.sequence.id], *limits)
    chosen = chooser([entry.sequence for entry in entries])
    for key in families.OF_ONE:
        for sequence in keys.get(key, chosen, []):
            yield from families.of_one(key, sequence, scope.symbols[sequence.id])
    if len(paired := keys.get("pairs", chosen, [])) > MAX_PAIRED:
        keys.report(f"pairs: is past the limit of {MAX_PAIRED} sequences")
    yield from families.of_pairs(paired[:MAX_PAIRED], scope.symbols)


def chooser(sequences: list[NamedSequence]) -> Callable[[object], list[NamedSequence]]:
    """The order is that of the catalog, so that the id of a pair does not depend on the list."""

    def chosen(value: object) -> list[NamedSequence]:
        if isinstance(value, bool):
            return sequences if value else []
        if not isinstance(value, list):
            raise InputError('must be true, false or a list of ids, such as ["fibonacci"]')
        wanted = {name.casefold() for name in several(label, len(value))(value)}
        if unknown := wanted - {sequence.id.casefold() for sequence in sequences}:
            raise InputError(f"no sequence has the id {quoted(min(unknown))}")
        return [sequence for sequence in sequences if sequence.id.casefold() in wanted]

    return chosen
