"""Reads [[statement]] and [facts]: what gets rows in the tables of statements and of periods."""

import hashlib
from dataclasses import replace
from functools import partial

from ledin.catalog.fields import Fields, label, listed
from ledin.catalog.model import Entry, Facts, ListedStatement
from ledin.catalog.sequence import safe_id
from ledin.errors import UnprovenError
from ledin.identities.catalog.identities import MAX_LISTED, chooser, formula_text
from ledin.questions.answers.proof import proof_of, read_text
from ledin.questions.answers.request import request
from ledin.questions.language.sequences import Scope, catalog_scope


def read_facts(top: Fields, entries: list[Entry]) -> Facts:
    sequences = [entry.sequence for entry in entries]
    scope, found = replace(catalog_scope(sequences), is_stored=True), dict[str, ListedStatement]()
    unproven = list[str]()
    for place, raw in enumerate(listed(top, "statement", MAX_LISTED), 1):
        fields = Fields(raw, f"{top.place}: statement {place}", "text id name", top.problems)
        fields.drop_blank("id", "name")
        text = fields.need("text", partial(_claim, scope, unproven, fields.place)) or ""
        identifier = fields.get("id", safe_id, "claim-" + hashlib.sha256(text.encode()).hexdigest()[:10])
        statement = ListedStatement(identifier, text, fields.get("name", label, ""))
        if text and found.setdefault(identifier.casefold(), statement) is not statement:
            fields.report("an earlier statement has the same " + ("id" if "id" in fields.values else "text"))
    keys = top.table("facts", "statements periods", "[facts]")
    stated, periodic = (
        tuple(w.id for w in keys.get(key, chooser(sequences), [])) for key in ("statements", "periods")
    )
    if unproven and not top.problems:
        raise UnprovenError("\n".join(unproven))
    top.problems += unproven
    return Facts(tuple(found.values()), stated, periodic)


def _claim(scope: Scope, unproven: list[str], place: str, value: object) -> str:
    """In the plain syntax. If it is not proven, the cause is added to `unproven`."""
    asked = request(formula_text(value), scope, "prove")
    try:
        proof_of(asked)
    except UnprovenError as error:
        unproven.append(f"{place}: text: {error}")
    return read_text(asked)
