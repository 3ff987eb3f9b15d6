"""The index of identities, and their pages: one for each sequence, and one for the listed sums."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path

from markupsafe import Markup

from ledin.catalog import LISTED, NamedSequence
from ledin.errors import InputError
from ledin.formulas.exports import TypedFormula
from ledin.formulas.printer import COPIED, PROGRAMS, as_latex, as_text, pretty
from ledin.formulas.prose import math, text_of
from ledin.formulas.prose_html import html_of
from ledin.formulas.tree import letters_of
from ledin.identities.box.tabulated import (
    Answerable,
    as_verdict,
    proven_report,
    with_the_radius,
    write_replies,
)
from ledin.identities.pages.cards import Card
from ledin.identities.pages.identity_titles import identity_title
from ledin.identities.rows.stored_identity import (
    StoredIdentity,
    cell,
    parse_identity,
    summed_sequences,
    used_by,
)
from ledin.printed.columns import guarded_formula
from ledin.questions.answers import wording
from ledin.questions.answers.programs import typed_formula
from ledin.questions.language.claims import Stated
from ledin.questions.language.linear import single
from ledin.questions.language.sequences import KnownSequence
from ledin.questions.proving.decision import Proof
from ledin.questions.proving.domain.letters import integer_letters
from ledin.questions.proving.equations.grid import prove
from ledin.questions.proving.evaluation.exact import Evaluator
from ledin.questions.proving.recurrences.shortest import run_of
from ledin.site import names
from ledin.site.pages.formulas import write_copies
from ledin.site.search.lookup_index import Rank, Run
from ledin.site.summary import Summary
from ledin.site.templating import write_page
from ledin.tables.schema import Row
from ledin.work.tasks import Task

# Each kind with its heading, and the words that a visitor may search for it by.
KINDS = {
    LISTED: ("Classical and chosen sums", "classical identities"),
    "short": ("Short forms", "short identities"),
    "shifted": ("Other limits and shifts", "shifted"),
    "neighbours": ("Products of neighbouring terms", "products neighbouring"),
    "convolution": ("Convolutions", "convolutions"),
    "product": ("Products with another sequence", "products"),
    "binomial": ("Binomial sums", "binomial coefficients transform"),
    "weighted": ("Weight x and generating functions", "generating function series weight x"),
}
_SHORT = 80  # characters. A longer identity without a name is folded away
_VALUES = 20  # for the lookup


def rows_by_sequence(rows: Iterable[Row]) -> dict[str, list[Row]]:
    found: dict[str, list[Row]] = {}
    for row in rows:
        for name in summed_sequences(row):
            found.setdefault(name, []).append(row)
    return found


def identity_tasks(
    rows: list[Row], by_sequence: dict[str, list[Row]], sequences: Mapping[str, NamedSequence]
) -> list[Task]:
    pages = {"": [row for row in rows if cell(row, "kind") == LISTED]} | by_sequence
    return [
        Task(render_identities, (name, own, used_by(own, sequences))) for name, own in pages.items() if own
    ]


def index_entries(rows: list[Row]) -> dict[str, dict[str, list[tuple[str, str]]]]:
    """By heading and by page: the id and the sum of each identity."""
    found: dict[str, dict[str, list[tuple[str, str]]]] = {heading: {} for heading, _ in KINDS.values()}
    for row in rows:
        found[KINDS[cell(row, "kind")][0]].setdefault(_home(row), []).append((row[0], cell(row, "sum")))
    return {heading: pages for heading, pages in found.items() if pages}


def render_identities(
    folder: Path, tables: Path, name: str, rows: list[Row], sequences: dict[str, NamedSequence]
) -> None:
    """The page of the sequence with this id, or without one that of the listed sums."""
    address, sequence, summary = names.identities_address(name), sequences.get(name), Summary()
    stored = [parse_identity(row, sequences) for row in rows]
    series = {one.id: _series(one) for one in stored}
    groups: dict[str, list[Card]] = {kind: [] for kind in KINDS}
    for number, (row, identity) in enumerate(zip(rows, stored, strict=True)):
        card = _card(identity, number, identity_title(row, sequences), series[identity.id])
        groups[cell(row, "kind")].append(card)
    _write_copy_texts(folder / address, stored)
    used = {
        w.symbol: w for one in stored for w in one.scope.used_in(one.sum, one.closed_form) if w not in one.new
    }
    write_page(
        folder,
        address,
        "identities_page.md",
        sequence=sequence,
        groups=[(kind, KINDS[kind][0], cards) for kind, cards in groups.items() if cards],
        legend=[
            Markup(html_of(wording.legend(w)))
            for w in sorted(used.values(), key=lambda w: not sequence or w.name != sequence.name)
        ],
    )
    summary.pages = [
        (name, KINDS[kind][1], address)
        for kind, cards in groups.items()
        if cards and (name or kind == LISTED)
    ]
    own = ((row, one) for row, one in zip(rows, stored, strict=True) if _home(row) == name)
    summary.index(
        Rank.OTHER_SUMS, (run for row, one in own for run in _runs(row, one, f"{address}#{one.id}"))
    )
    homed = [(i, one) for i, (row, one) in enumerate(zip(rows, stored, strict=True)) if _home(row) == name]
    summary.named = [("", one.name, f"{address}#{one.id}", one.name) for _, one in homed if one.name]
    replies = [(i, _answerable(one, identity_title(rows[i], sequences), series[one.id])) for i, one in homed]
    summary.lookups = write_replies(folder, address, replies)
    summary.save(folder)


def _answerable(one: StoredIdentity, title: str, series: Proof | None) -> Answerable:
    formula, (total, form) = math(one.sum, one.closed_form), map(as_text, (one.sum, one.closed_form))
    keys: wording.Json = {
        "read": total,
        "result": form,
        "definitions": list(map(wording.definition, one.new)),
    }
    letters = letters_of(one.sum) & integer_letters(one.scope, one.sum)
    report = proven_report(
        formula, one.conditions, letters, one.scope.used_in(one.sum, one.closed_form), keys, series
    )
    stored = " = ".join(map(guarded_formula, (total, form)))
    texts = {
        "solve": [total, pretty(total), as_latex(one.sum), as_latex(one.sum, True)],
        "check": [
            formula.text(),
            pretty(formula.text()),
            formula.latex(),
            formula.latex(subscripts=True),
            stored,
        ],
    }
    return Answerable(
        one.id,
        f"identities/{one.id}",
        title,
        {"solve": report, "check": as_verdict(report, formula.text(), Stated())},
        texts,
        has_value=True,
    )


def _series(one: StoredIdentity) -> Proof | None:
    """The proof of a power series, as no stored cell holds its radius."""
    is_a_series = any(text.endswith("small enough") for text in one.conditions)
    return prove(one.sum, one.closed_form, one.scope) if is_a_series else None


def _home(row: Row) -> str:
    return "" if cell(row, "kind") == LISTED else summed_sequences(row)[0]


def _card(identity: StoredIdentity, number: int, title: str, series: Proof | None) -> Card:
    words = with_the_radius(identity.conditions, series)
    formula = math(identity.sum, identity.closed_form)
    return Card(
        identity.id,
        f"identities/{identity.id}",
        title,
        number,
        formula,
        ", ".join(map(text_of, words)),
        list(map(wording.legend, identity.new)),
        as_text(identity.sum),
        oeis=identity.oeis,
        has_name=bool(identity.name),
        is_folded=not identity.name and len(formula.text()) > _SHORT,
    )


def _write_copy_texts(page: Path, stored: list[StoredIdentity]) -> None:
    texts: dict[str, list[str]] = {language: [] for language in COPIED}
    for one in stored:
        notes = [*one.conditions, *(text_of(wording.legend(w)) for w in one.new)]
        equation = math(one.sum, one.closed_form)
        texts["text"].append("\n% ".join([equation.text(), *notes]))
        texts["latex"].append("\n% ".join([equation.latex(subscripts=True), *notes]))
        formula = typed_formula(one.sum, one.closed_form, one.conditions, one.scope)
        for language in PROGRAMS:
            texts[language].append(
                (formula if formula.fits(language) else _by_its_recurrence(one)).program(language)
            )
    write_copies(page, texts)


def _by_its_recurrence(one: StoredIdentity) -> TypedFormula:
    """For a formula in roots, which some languages cannot work out exactly."""
    run = run_of(one.closed_form, "n", 0, one.scope)
    w = KnownSequence("a", run.coefficients, run.initial)
    return typed_formula(one.sum, wording.term_of("a", single("n")), one.conditions, one.scope.plus(w))


def _runs(row: Row, identity: StoredIdentity, link: str) -> Iterator[Run]:
    """The large numbers in the form, and its first values unless a sequence's own page has those."""
    title = pretty(cell(row, "sum"))
    if numbers := re.findall(r"\d{4,}", cell(row, "closed_form")):
        yield Run(f"Identity: numbers in the short form of {title}", link, numbers)
    has_parameters = identity.scope.parameters_in(identity.sum)
    if cell(row, "kind") != "short" and letters_of(identity.sum) == {"n"} and not has_parameters:
        side = identity.closed_form if set(identity.conditions) <= {"n >= 0"} else identity.sum
        value = Evaluator(identity.scope, max_bits=10**5).function(side)
        with suppress(ArithmeticError, InputError):
            yield Run(
                f"Identity: values of {title}", link, [str(value({"n": n})) for n in range(_VALUES + 1)]
            )
