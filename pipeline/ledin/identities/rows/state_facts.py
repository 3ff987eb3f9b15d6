"""The task that finds and proves statements."""

from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from ledin import catalog
from ledin.catalog.model import ListedStatement
from ledin.errors import InputError
from ledin.formulas.tree import calls_in, holds, walk
from ledin.identities.rows.stored_identity import symbols_text
from ledin.identities.rows.stored_statement import statement_row
from ledin.questions.answers import wording
from ledin.questions.answers.proof import proof_of, read_text
from ledin.questions.answers.request import Request, request
from ledin.questions.finding.facts.proposed import facts_about
from ledin.questions.language.claims import claim_math, relations_in, terms_in
from ledin.questions.language.sequences import KnownSequence, Scope, scope_of
from ledin.questions.proving.equations.grid import has_steps
from ledin.questions.proving.kinds import is_plain_equation, needs_resolving
from ledin.questions.reading.definitions import lone_term
from ledin.tables.schema import STATEMENTS, Row
from ledin.tables.write.pieces import write_piece


def write_statements(folder: Path, named: Mapping[str, catalog.NamedSequence], name: str) -> None:
    """A proposal that is not proven is left out."""
    scope, rows = scope_of(named), list[Row]()
    for fact in facts_about(scope.sequences[scope.symbols[name]], scope):
        text = claim_math(fact.claim).text() + (f", n >= {fact.low}" if fact.low is not None else "")
        with suppress(InputError):
            rows.append(
                _row(
                    (f"{name}_{fact.ending}", name, fact.kind, fact.name),
                    request(text, scope, "prove"),
                    scope,
                )
            )
    write_piece(folder, STATEMENTS, rows)


def write_listed_statements(
    folder: Path, named: Mapping[str, catalog.NamedSequence], statements: tuple[ListedStatement, ...]
) -> None:
    scope, rows = scope_of(named), list[Row]()
    for one in statements:
        asked = request(one.text, scope, "prove")
        about = symbols_text(_used(asked), scope).partition(" ")[0].partition("=")[2]
        rows.append(_row((one.id, about, _kind(asked), one.name), asked, scope))
    write_piece(folder, STATEMENTS, rows)


def _row(labels: tuple[str, str, str, str], asked: Request, scope: Scope) -> Row:
    return statement_row(
        labels, read_text(asked), wording.conditions(proof_of(asked)), symbols_text(_used(asked), scope)
    )


def _used(asked: Request) -> list[KnownSequence]:
    claims = [
        asked.statement.claim,
        *(claim for one in asked.statement.definitions for claim in one.claims()),
    ]
    return asked.scope.used_in(*(terms_in(claim) for claim in claims if claim))


def _kind(asked: Request) -> str:
    claim = asked.statement.claim
    assert claim
    e, links = terms_in(claim), [link for one in relations_in(claim) for link in one.links()]
    if needs_resolving(e):
        return "limit" if holds(e, "limit") else "reciprocal"
    if any(link.division for link in links) or any(
        f.kind == "function" and f.text in ("gcd", "mod") for f in walk(e)
    ):
        return "divisibility"
    if not is_plain_equation(claim):
        return "bound"
    if has_steps(e, asked.scope):
        return "step"
    return (
        "explicit"
        if len(calls_in(e)) == 1 and any(map(lone_term, links[0].sides)) and not holds(e, "sum")
        else "law"
    )
