"""The page of a sequence's statements and periods, and the index of those pages."""

from collections.abc import Mapping
from pathlib import Path

from markupsafe import Markup

from ledin.catalog import NamedSequence
from ledin.formulas.printer import pretty
from ledin.formulas.prose import Math, Words, listed, math, text_of
from ledin.formulas.prose_html import html_of
from ledin.formulas.tree import alone, letters_of, walk
from ledin.identities.box.tabulated import Answerable, as_verdict, proven_report, write_replies
from ledin.identities.pages.cards import Card
from ledin.identities.pages.laws import law_rows, render_law
from ledin.identities.rows.stored_identity import named_sequences, used_by
from ledin.identities.rows.stored_statement import StoredStatement, parse_statement
from ledin.questions.answers import wording
from ledin.questions.answers.proof import read_text
from ledin.questions.answers.report import Report
from ledin.questions.language.claims import Relation, claim_math, terms_in
from ledin.questions.language.laws import all_laws
from ledin.questions.language.linear import single
from ledin.questions.language.sequences import KnownSequence, from_catalog
from ledin.questions.proving.analysis.enclosures import decimal
from ledin.questions.proving.domain.letters import integer_letters
from ledin.questions.proving.domain.ranges import range_of
from ledin.site import names
from ledin.site.downloads.slices import slices_address
from ledin.site.pages.formulas import write_copies
from ledin.site.pages.plot import period_plot
from ledin.site.search.lookup_index import Rank, Run
from ledin.site.summary import Summary
from ledin.site.templating import subscripted, write_page
from ledin.tables.read.selection import numbered_rows
from ledin.tables.schema import PERIODS, STATEMENTS, Row
from ledin.work.tasks import Task

# Each kind with its heading, and the words that a visitor may search for it by.
HEADINGS = {
    "explicit": ("Explicit formula", "explicit binet"),
    "law": ("Laws", "laws"),
    "step": ("Sums with any step h", "step h"),
    "divisibility": ("Divisibility", "divisibility divisible divides"),
    "bound": ("Bounds", "bounds inequality growth"),
    "limit": ("Limits", "limits"),
    "reciprocal": ("Sums of fractions", "reciprocals fractions telescoping"),
}


def fact_tasks(
    tables: Path, sequences: Mapping[str, NamedSequence]
) -> tuple[list[Task], dict[str, tuple[int, int]]]:
    """Also the numbers of statements and of periods of each sequence that has any."""
    statements, periods = (numbered_rows(table, tables) for table in (STATEMENTS, PERIODS))
    own = {name: (list[Row](), list[Row]()) for name in ("", *sequences)}
    for row in statements:
        own[row[1]][0].append(row)
    for row in periods:
        own[row[0]][1].append(row)
    counts = {name: (len(rows), len(more)) for name, (rows, more) in own.items() if name and (rows or more)}
    tasks = [
        Task(render_law, (ending, rows, used_by(rows, sequences, STATEMENTS)))
        for ending, rows in law_rows(statements).items()
    ]
    for name in ("", *counts):
        used = {
            name,
            *(other for row in own[name][0] for other in named_sequences(row, STATEMENTS).values()),
            *(() if name else counts),
        }
        tasks.append(
            Task(
                render_facts,
                (
                    name,
                    *own[name],
                    {key: w for key, w in sequences.items() if key in used},
                    {} if name else counts,
                ),
            )
        )
    return tasks, counts


def render_facts(
    folder: Path,
    tables: Path,
    name: str,
    rows: list[Row],
    periods: list[Row],
    sequences: dict[str, NamedSequence],
    counts: dict[str, tuple[int, int]],
) -> None:
    """Without an id it is the index, which also shows the statements about no sequence of the catalog."""
    address, sequence, summary = names.facts_address(name), sequences.get(name), Summary()
    stored = [parse_statement(row, sequences) for row in rows]
    entries = list(map(_answerable, stored))
    groups: dict[str, list[Card]] = {kind: [] for kind in HEADINGS}
    for position, (one, entry) in enumerate(zip(stored, entries, strict=True)):
        groups[one.kind].append(_card(one, position, entry.reports["check"], sequence))
    texts = {"text": [one.text for one in stored], "latex": [entry.latex for entry in entries]}
    write_copies(folder / address, texts)
    used = {w.symbol: w for entry in entries for w in entry.reports["check"].sequences if not w.rule}
    slices = [table for table, own in ((STATEMENTS, rows), (PERIODS, periods)) if own and sequence]
    write_page(
        folder,
        address,
        "facts.md",
        sequence=sequence,
        groups=[(kind, HEADINGS[kind][0], cards) for kind, cards in groups.items() if cards],
        legend=[
            Markup(html_of(wording.legend(w)))
            for w in used.values()
            if not sequence or w.name != sequence.name
        ],
        periods=periods,
        recurrence=sequence
        and Markup(
            html_of(
                _definition(
                    from_catalog(
                        sequence,
                        next((w.symbol for w in used.values() if w.name == sequence.name), sequence.symbol),
                    )
                )
            )
        ),
        last_modulus=len(periods),
        plot=period_plot([int(row[3]) for row in periods]) if periods else None,
        slices=[table.name for table in slices],
        downloads=slices_address(name),
        directory=[(sequences[other], names.facts_address(other), *both) for other, both in counts.items()],
    )
    title = f"{sequence.name}: " if sequence else ""
    summary.named = [(name, "facts properties", address, f"{title}facts" if sequence else "Facts")]
    summary.named += [
        (
            name,
            f"{one.name} binet explicit" if one.kind == "explicit" else f"{one.name} ",
            f"{address}#{one.anchor}",
            title + one.name,
        )
        for one in stored
        if one.name
    ]
    summary.named += [
        (name, HEADINGS[kind][1], f"{address}#kind.{kind}", title + HEADINGS[kind][0])
        for kind, cards in groups.items()
        if cards
    ]
    if periods:
        summary.named.append(
            (
                name,
                "pisano periods modulo mod entry points rank apparition",
                f"{address}#periods",
                f"{title}periods",
            )
        )
    summary.lookups = write_replies(folder, address, list(enumerate(entries)))
    if sequence and periods:
        runs = (
            Run(
                f"{sequence.name}: {what} by modulus",
                f"{address}#periods",
                [row[i] or "0" for row in periods[:40]],
            )
            for what, i in (("periods", 3), ("first zeros", 4))
        )
        summary.index(Rank.OTHER_SUMS, runs)
    summary.save(folder)


def _answerable(one: StoredStatement) -> Answerable:
    claim, scope, stated = one.asked.statement.claim, one.asked.scope, one.asked.statement.stated
    assert claim
    formula, e = claim_math(claim), terms_in(claim)
    report = proven_report(
        formula, one.conditions, letters_of(e) & integer_letters(scope, e), scope.used_in(e), {}
    )
    is_equation = isinstance(claim, Relation) and claim.is_equation and not one.asked.statement.definitions
    bounds = [words[0] for words in wording.bounds(range_of(stated).bounds) if isinstance(words[0], Math)]
    in_brackets, latex = (
        r", \quad ".join(part.latex(subscripts=subscripts) for part in (formula, *bounds))
        for subscripts in (False, True)
    )
    notes = "".join(f"\n% {text_of(wording.legend(w))}" for w in report.sequences if w.rule)
    texts = [one.text, pretty(one.text), *([] if notes else [latex, in_brackets])]
    return Answerable(
        one.anchor,
        f"statements/{one.id}",
        one.name or pretty(one.text),
        {"check": as_verdict(report, read_text(one.asked, not is_equation), stated)},
        {"check": texts},
        latex=latex + notes,
    )


def _definition(w: KnownSequence) -> Words:
    rule = wording.recurrence(w.symbol, w.coefficients, single("n"), w.constant)
    return listed([(rule,), *wording.first_terms(w)])


def _card(one: StoredStatement, position: int, report: Report, sequence: NamedSequence | None) -> Card:
    assert report.formula
    ending = one.id.removeprefix(one.sequence + "_")
    is_a_case = ending in all_laws() and sequence and sequence.w.is_horadam  # the laws are of second order
    legend = [wording.legend(w) for w in report.sequences if w.rule]
    roots = {f._replace(exponent=()) for side in report.formula.sides for f in walk(side) if f.kind == "root"}
    legend += [(math(alone(f)), f" is about {decimal(alone(f), one.asked.scope)}") for f in sorted(roots)]
    return Card(
        one.anchor,
        f"statements/{one.id}",
        one.name or subscripted(one.text),
        position,
        report.formula,
        ", ".join(one.conditions),
        legend,
        one.text,
        languages="text latex",
        law=names.law_address(ending) if is_a_case else "",
    )
