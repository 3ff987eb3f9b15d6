"""The page of one sequence, and the pages of its variants."""

import re
from collections import defaultdict
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path

from markupsafe import Markup

from ledin.algebra.numbers.polynomials import power_of_k
from ledin.algebra.recurrences.recurrence import Recurrence
from ledin.catalog import NamedSequence
from ledin.formulas import mathml
from ledin.formulas.printer import as_text
from ledin.formulas.tidy import letter, product
from ledin.formulas.tree import variable
from ledin.identities.pages.short_forms import ShortForms
from ledin.printed.model import constant_name
from ledin.site import names
from ledin.site.downloads import slices
from ledin.site.pages import formulas
from ledin.site.pages.plot import growth
from ledin.site.pages.table import shown_table, write_downloads
from ledin.site.search.lookup_entries import Match, matching_entries, page_runs, runs_over_a_denominator
from ledin.site.search.lookup_index import Run
from ledin.site.summary import Summary
from ledin.site.templating import write_page
from ledin.sums.form import ClosedForm, reading
from ledin.sums.formula import define, formula, recurrence_equations, summand_expression
from ledin.sums.splitting import split
from ledin.sums.summand import Summand
from ledin.tables.cell_text import ratio
from ledin.tables.inventory import family_series, variant_series, variant_summand
from ledin.tables.read import forms as stored
from ledin.tables.read.selection import select
from ledin.tables.read.series import held, of_sequence
from ledin.tables.schema import CONSTANTS, IDENTITIES, POLYNOMIALS, VARIANTS, Row

_POLYNOMIALS_MAX_M = 10
_POLYNOMIALS_BUDGET_BYTES = 40_000
_BESIDE_THE_CONTENTS = 54  # em; the room for a table on a page with a table of contents
_SHIFTS_SHOWN = 5
_CONSTANTS_BUDGET_BYTES = 32_000
_SMALL = 14  # characters; constants as short as this are spelled out for the search box


@dataclass(frozen=True)
class Sheet:
    """The forms of one summand for m = 0, 1, …, as a page shows them."""

    g: Summand
    address: str
    title: str
    pattern: Markup  # the sum with m as a letter
    formulas: list[formulas.Shown]
    stored_max_m: int
    is_degenerate: bool
    small_constants: list[str]
    matches: list[Match]


def render_sequence(
    folder: Path,
    tables: Path,
    sequence: NamedSequence,
    family_m: int,
    shifts: dict[Row, int],
    variants: dict[Row, int],
    identities: list[Row],
    named: dict[str, NamedSequence],
    has_facts: bool,
    companions: list[NamedSequence] | None,
    credit: str,
) -> None:
    """`family_m`, `shifts` and `variants` say how far its forms are stored. `named` is for its identities.

    `companions` are the other sequences of Ledin's table, or None if it is not in that table.
    """
    summary, w, short = Summary(), sequence.w, ShortForms(sequence, identities, named)
    constants: dict[int, list[str]] = defaultdict(list)
    for _, _, shift, text in select(CONSTANTS, tables, (sequence.id,)):
        constants[int(shift)].append(text)
    variant_rows = defaultdict(list)
    for row in select(VARIANTS, tables, (sequence.id,), formulas.MAX_M) if variants else ():
        variant_rows[row[: len(VARIANTS.series)]].append(row)

    max_m = min(family_m, shifts[sequence.id, "0"]) if w.is_horadam else next(iter(variants.values()))
    last_m = min(max_m, _POLYNOMIALS_MAX_M)
    sheets, own = [], [held(of_sequence(tables, sequence), last_m)]
    table = shown_table(own, last_m, _POLYNOMIALS_BUDGET_BYTES, _BESIDE_THE_CONTENTS)
    write_downloads(folder / names.sequence_address(sequence.id), own, len(table.rows))
    if w.is_horadam:
        rows = stored.polynomials(
            select(POLYNOMIALS, tables, family_series(w.pq), min(max_m, formulas.MAX_M))
        )
        g = Summand(w)
        forms = [ClosedForm(g, power_of_k(m), P, ratio(constants[0][m])) for m, P in enumerate(rows)]
        sheets.append(_sheet(folder, sequence, forms, max_m, summary, short, table.weight))
    for series, top in variants.items():
        forms = stored.variant_forms(variant_summand(w, series), variant_rows[series])
        sheets.append(_sheet(folder, sequence, forms, top, summary, short, 0 if sheets else table.weight))
    plain, *others = sheets

    listed = _listed_constants(constants)
    runs = [Run(f"{sequence.name}: first terms", plain.address, list(map(str, w.terms(w.order + 20))))]
    for r, run in listed.items():
        summary.show(CONSTANTS, (sequence.id, str(r)), len(run))
        if r or w.constant:  # otherwise the formulas show these very constants
            label = f"{sequence.name}: constants for the shift r = {r}, by m".replace("r = -", "r = −")
            runs.append(Run(label, f"{plain.address}#c{{m}}r{r}", run))
    summary.index(1, runs)
    summary.names = [(name, plain.address) for name in (sequence.id, sequence.name, *sequence.aliases)]
    summary.pages = [(sequence.id, names.search_words(sheet.g), sheet.address) for sheet in sheets]
    summary.sheets = [
        (sequence.id, _summand_key(sheet.g), sheet.address, len(sheet.formulas), sheet.stored_max_m)
        for sheet in sheets
    ]
    summary.named = [
        ("", match.oeis, match.link, f"{match.oeis}: {match.label}")
        for sheet in sheets
        for match in sheet.matches
    ]

    equations = [
        Markup(mathml.expression(left, sequence.symbol) + formulas.right_side(right, sequence.symbol))
        for left, right in recurrence_equations(w)
    ]
    common = {
        "sequence": sequence,
        "equations": equations,
        "sheets": sheets,
        "names": names,
        "identities": len(identities),
        "facts": names.facts_address(sequence.id) if has_facts else "",
    }
    for sheet in others:
        write_page(folder, sheet.address, "variant.md", sheet=sheet, **common)
    write_page(
        folder,
        plain.address,
        "sequence.md",
        sheet=plain,
        terms=_first_terms(w),
        table=table,
        constant_name=constant_name(w),
        companions=companions,
        constants=listed,
        constants_max_m=len(constants[0]) - 1,
        plot=growth(constants[0]),
        matches=[match for sheet in sheets for match in sheet.matches]
        + [match for run in runs[1:] for match in matching_entries(run)],
        downloads=slices.slices_address(sequence.id),
        slices=slices.write_slices(folder, tables, sequence, bool(variants))
        + [IDENTITIES.name] * bool(identities),
        b_files=slices.write_b_files(folder, sequence, constant_name(w), constants, credit),
        **common,
    )
    summary.save(folder)


def _sheet(
    folder: Path,
    sequence: NamedSequence,
    forms: list[ClosedForm],
    max_m: int,
    summary: Summary,
    short: ShortForms,
    taken: int = 0,
) -> Sheet:
    g = forms[0].summand
    splitting, definition, address = split(g.B), define(g.w), names.sequence_address(sequence.id, g)
    readings = [reading(form, splitting) for form in forms]
    identities = (
        formulas.identity(formula(one, sequence.symbol, definition), short.of(g, m))
        for m, one in enumerate(readings)
    )
    shown = formulas.publish(folder, address, identities, taken)
    runs, matches = page_runs(sequence.name, address, sequence.symbol, readings[: len(shown)])
    runs += runs_over_a_denominator(sequence.name, address, ([one.formula.form] for one in shown))
    summary.index(0 if g.is_plain else 2, runs)
    if g.is_plain and g.w.is_horadam:
        summary.show(POLYNOMIALS, family_series(g.w.pq), len(shown))
    else:
        summary.show(VARIANTS, variant_series(sequence.id, g), len(shown))
    k_to_m = (letter("k")[0]._replace(exponent=variable("m")),)
    pattern = mathml.summation(product(summand_expression(g, power_of_k(0)), before=k_to_m), sequence.symbol)
    small = []
    for form in forms[: len(shown)]:
        if len(text := str(form.constant)) > _SMALL:
            break
        small.append(text)
    title = names.variant_title(g)
    return Sheet(g, address, title, Markup(pattern), shown, max_m, splitting.depth > 0, small, matches)


def _first_terms(w: Recurrence) -> list[str]:
    """As many as fill a few lines."""
    terms = list(map(str, w.terms(w.order + 12)))
    lengths = accumulate(len(term) + 2 for term in terms)
    return [term for term, length in zip(terms, lengths, strict=True) if length <= 400]


def _summand_key(g: Summand) -> str:
    """The summand for m = 0 as solve/rows.js spells what was typed: (-1)^k#(2k) for (−1)^k·w(2k)."""
    return re.sub("[ *]", "", as_text(summand_expression(g, power_of_k(0)), "#"))


def _listed_constants(constants: dict[int, list[str]]) -> dict[int, list[str]]:
    """The shifts nearest to 0, which comes first, with as many m as the page has room for."""
    shifts = sorted(sorted(constants, key=abs)[: 2 * _SHIFTS_SHOWN + 1], key=lambda r: (r != 0, r))
    count = formulas.MAX_M + 1
    while sum(len(text) + 50 for r in shifts for text in constants[r][:count]) > _CONSTANTS_BUDGET_BYTES:
        count -= 1
    return {r: [text.removesuffix("/1") for text in constants[r][:count]] for r in shifts}
