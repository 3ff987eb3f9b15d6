"""The page of each named law, and their index."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from flint import fmpq
from markupsafe import Markup

from ledin.caches import once
from ledin.catalog import NamedSequence
from ledin.formulas.prose import Display, Math
from ledin.formulas.prose_html import html_of, mathml_of
from ledin.identities.rows.stored_statement import parse_statement
from ledin.questions.language import sequences as language
from ledin.questions.language.claims import claim_math
from ledin.questions.language.laws import all_laws
from ledin.questions.reading.statement import read
from ledin.site import names
from ledin.site.pages.formulas import write_copies
from ledin.site.summary import Summary
from ledin.site.templating import write_page
from ledin.tables.schema import Row


class Case(NamedTuple):
    sequence: NamedSequence
    address: str  # of its row
    number: int  # on the page
    formula: Markup
    conditions: str


@once
def law_scope() -> language.Scope:
    """A law is stated for F and L, whatever the catalog holds."""
    starts = {"F": (fmpq(0), fmpq(1)), "L": (fmpq(2), fmpq(1))}
    golden = {
        symbol: language.KnownSequence(symbol, (fmpq(1), fmpq(1)), start) for symbol, start in starts.items()
    }
    return language.Scope(language.GENERAL | golden, {})


def law_rows(statements: list[Row]) -> dict[str, list[Row]]:
    """The rows of each law, by the ending of their ids."""
    found: dict[str, list[Row]] = {ending: [] for ending in all_laws()}
    for row in statements:
        if row[0].startswith(row[1] + "_"):
            found.get(row[0][len(row[1]) + 1 :], []).append(row)
    return found


def render_law(
    folder: Path, tables: Path, ending: str, rows: list[Row], sequences: Mapping[str, NamedSequence]
) -> None:
    law, address, summary = all_laws()[ending], names.law_address(ending), Summary()
    own, cases = [_math(law.fibonacci), _math(law.general)], []
    for one in (parse_statement(row, sequences) for row in rows):
        assert one.asked.statement.claim
        formula = claim_math(one.asked.statement.claim)
        link = f"{names.facts_address(one.sequence)}#{one.anchor}"
        cases.append(
            Case(
                sequences[one.sequence], link, len(own), Markup(mathml_of(formula)), ", ".join(one.conditions)
            )
        )
        own.append(formula)
    write_claims(folder / address, own)
    write_page(
        folder,
        address,
        "law.md",
        law=law,
        fibonacci=formulas(law.fibonacci),
        stated_for=_stated_for(law.fibonacci),
        general=formulas(law.general),
        note=_prose(law.note),
        proof=_prose(law.proof),
        letters=set(re.findall(r"\b[De]\b", law.general + law.proof)),
        earlier=[
            (names.law_address(key), one.name)
            for key, one in all_laws().items()
            if key != ending and one.name.lower().removeprefix("the ") in law.proof.lower()
        ],
        cases=cases,
    )
    summary.pages = [("", name, address) for name in (law.name, *law.other_names)]
    summary.named = [("", law.name, address, law.name)]
    summary.save(folder)


def _stated_for(text: str) -> str:
    """Return the label of a law's first form, by the sequences that it names."""
    has_fibonacci, has_lucas = (bool(re.search(rf"\b{symbol}\(", text)) for symbol in "FL")
    if has_fibonacci and has_lucas:
        return "With the Fibonacci numbers F and the Lucas numbers L"
    return "For the Lucas numbers" if has_lucas else "For the Fibonacci numbers"


def formulas(text: str) -> list[Markup]:
    return [Markup(mathml_of(_math(part))) for part in text.split(" and ")]


def write_index_copies(page: Path) -> None:
    write_claims(page, [_math(law.fibonacci) for law in all_laws().values()])


def write_claims(page: Path, claims: list[Math]) -> None:
    texts = {"text": [one.text() for one in claims], "latex": [one.latex(subscripts=True) for one in claims]}
    write_copies(page, texts)


def _math(text: str) -> Math:
    claim = read(text, law_scope()).claim
    assert claim
    return claim_math(claim)


def _prose(text: str) -> Markup:
    lines = []
    for line in text.splitlines():
        if line.startswith(" "):
            lines += [html_of(Display(_math(part))) for part in line.split(" and ")]
        else:
            lines.append(
                html_of(tuple(_math(part) if i % 2 else part for i, part in enumerate(line.split("$"))))
            )
    return Markup("".join(lines))
