"""The page of one sequence, and the pages of its variants."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import accumulate, takewhile
from pathlib import Path
from typing import NamedTuple

from flint import fmpq
from markupsafe import Markup

from ledin.algebra.numbers.polynomials import power_of_k
from ledin.algebra.recurrences.recurrence import Recurrence
from ledin.catalog import NamedSequence
from ledin.formulas import mathml
from ledin.formulas.printer import as_text
from ledin.formulas.tidy import product
from ledin.formulas.tree import Factor, variable
from ledin.printed.model import constant_name
from ledin.site import names
from ledin.site.annex import Beside, ShortForms
from ledin.site.downloads import slices
from ledin.site.pages import formulas, further_rows
from ledin.site.pages.plot import growth
from ledin.site.pages.table import ShownTable, file_name, shown_table, write_downloads
from ledin.site.search.lookup_entries import page_runs, runs_over_a_denominator, sum_in_words
from ledin.site.search.lookup_index import Rank, Run
from ledin.site.search.oeis import Column, Match, matches_of, plainest
from ledin.site.search.search_box import Named
from ledin.site.summary import Summary
from ledin.site.templating import write_page
from ledin.sums.form import ClosedForm, Reading, reading
from ledin.sums.formula import define, formula, recurrence_equations, summand_expression
from ledin.sums.splitting import split
from ledin.sums.summand import Summand
from ledin.tables.cell_text import ratio
from ledin.tables.inventory import family_series, variant_series, variant_summand
from ledin.tables.read import forms as stored
from ledin.tables.read.selection import select
from ledin.tables.read.series import held, of_sequence, of_variant
from ledin.tables.schema import CONSTANTS, IDENTITIES, POLYNOMIALS, VARIANTS, Row

_POLYNOMIALS_MAX_M = 10
_POLYNOMIALS_BUDGET_BYTES = 40_000
_BESIDE_THE_CONTENTS = 54  # em; the room for a table on a page with a table of contents
_SHIFTS_SHOWN = 5
_CONSTANTS_BUDGET_BYTES = 32_000
_SMALL = 14  # characters; constants as short as this are spelled out for the search box
_TERMS_SHOWN = 12  # after the initial ones
_TERMS_CHARACTERS = 400
_TERMS_IN_THE_LOOKUP = 20
_BYTES_BESIDE_A_CONSTANT = 50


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
    table_address: str  # of the same rows at table/
    file_name: str  # of its downloads


class Extent(NamedTuple):
    """How far the forms of a sequence are stored: the largest m of its family and of each of its series."""

    family_m: int
    shifts: dict[Row, int]
    variants: dict[Row, int]

    def of_plain_sums(self, sequence: NamedSequence) -> int:
        if sequence.w.is_horadam:
            return min(self.family_m, self.shifts[sequence.id, "0"])
        return self.variants[variant_series(sequence.id, Summand(sequence.w))]


def render_sequence(
    folder: Path,
    tables: Path,
    sequence: NamedSequence,
    extent: Extent,
    beside: Beside,
    companions: list[NamedSequence] | None,
    credit: str,
) -> None:
    """Write the page of a sequence, the pages of its variants, and its own downloads.

    `companions` are the other sequences of Ledin's table, or None if it is not in that table.
    """
    w = sequence.w
    summary = Summary()
    constants = _stored_constants(tables, sequence)
    table = _table_by_m(folder, tables, sequence, extent.of_plain_sums(sequence))
    sheets: list[Sheet] = []
    for forms, max_m in _stored_forms(tables, sequence, extent, constants[0]):
        taken = 0 if sheets else table.weight  # the first sheet shares its page with the table
        if not sheets:
            _write_strict_copies(folder, sequence, forms[: len(table.rows)])
        sheets.append(_sheet(folder, sequence, forms, max_m, summary, beside.short_forms, taken))
    plain, *variants = sheets
    listed = _listed_constants(constants)
    _index_constants(summary, sequence, listed)
    _index_sheets(summary, sequence, sheets)
    matches = plainest([*_all_matches(sheets), *_shifted_matches(sequence, listed)])
    _index_matches(summary, sequence, matches)
    common = {
        "sequence": sequence,
        "equations": _equations(sequence),
        "sheets": sheets,
        "names": names,
        "identities": beside.identities,
        "facts": names.facts_address(sequence.id) if beside.has_facts else "",
    }
    for sheet in variants:
        write_page(folder, sheet.address, "variant.md", sheet=sheet, **common)
    sliced = slices.write_slices(folder, tables, sequence, bool(extent.variants))
    if beside.identities:
        sliced.append(IDENTITIES.name)

    write_page(
        folder,
        plain.address,
        "sequence.md",
        sheet=plain,
        terms=_first_terms(w),
        table=table,
        further=further_rows.of_sequences([sequence], extent.of_plain_sums(sequence)),
        constant_name=constant_name(w),
        companions=companions,
        constants=listed,
        constants_max_m=len(constants[0]) - 1,
        plot=growth(constants[0]),
        matches=matches,
        downloads=slices.slices_address(sequence.id),
        slices=sliced,
        b_files=slices.write_b_files(folder, sequence, constant_name(w), constants, credit),
        **common,
    )
    summary.save(folder)


def _stored_constants(tables: Path, sequence: NamedSequence) -> dict[int, list[str]]:
    """Return C(0,r), C(1,r), … for each shift r."""
    constants: dict[int, list[str]] = defaultdict(list)
    for _, _, shift, text in select(CONSTANTS, tables, (sequence.id,)):
        constants[int(shift)].append(text)
    return constants


def _table_by_m(folder: Path, tables: Path, sequence: NamedSequence, max_m: int) -> ShownTable:
    """Return the table that the page opens with, and write its downloads."""
    last_m = min(max_m, _POLYNOMIALS_MAX_M)
    series = [held(of_sequence(tables, sequence), last_m)]
    table = shown_table(series, last_m, _BESIDE_THE_CONTENTS).within(_POLYNOMIALS_BUDGET_BYTES)
    write_downloads(folder / names.sequence_address(sequence.id), series, len(table.rows))
    return table


def _write_strict_copies(folder: Path, sequence: NamedSequence, forms: list[ClosedForm]) -> None:
    """Write the copy texts of the table's rows. Those of a degenerate sum differ from the forms below it."""
    strict = replace(split(Summand(sequence.w).B), depth=0)
    definition = define(sequence.w)
    shown = [formula(reading(form, strict), sequence.symbol, definition) for form in forms]
    formulas.write_programs(folder / names.sequence_address(sequence.id), shown, "table")


def _stored_forms(
    tables: Path, sequence: NamedSequence, extent: Extent, constants: list[str]
) -> Iterator[tuple[list[ClosedForm], int]]:
    """Yield the first forms of the plain sum and of each variant, with the largest m that is stored."""
    w = sequence.w
    if w.is_horadam:
        g = Summand(w)
        max_m = extent.of_plain_sums(sequence)
        by_m = stored.polynomials(
            select(POLYNOMIALS, tables, family_series(w.pq), min(max_m, formulas.MAX_M))
        )
        yield [ClosedForm(g, power_of_k(m), P, ratio(constants[m])) for m, P in enumerate(by_m)], max_m
    if not extent.variants:
        return
    rows = defaultdict(list)
    for row in select(VARIANTS, tables, (sequence.id,), formulas.MAX_M):
        rows[row[: len(VARIANTS.series)]].append(row)
    for series, max_m in extent.variants.items():
        yield stored.variant_forms(variant_summand(w, series), rows[series]), max_m


def _sheet(
    folder: Path,
    sequence: NamedSequence,
    forms: list[ClosedForm],
    max_m: int,
    summary: Summary,
    short: ShortForms,
    taken: int,
) -> Sheet:
    """Return the forms that fit on a page beside `taken` bytes.

    Their copy texts and lookup runs are written.
    """
    g = forms[0].summand
    splitting = split(g.B)
    definition = define(g.w)
    address = names.sequence_address(sequence.id, g)
    readings = [reading(form, splitting) for form in forms]
    identities = (
        formulas.identity(formula(one, sequence.symbol, definition), short.of(g, m))
        for m, one in enumerate(readings)
    )
    shown = formulas.publish(folder, address, identities, taken)
    matches = _index_forms(summary, sequence, g, readings[: len(shown)], shown)
    series = [of_variant(sequence, forms)]
    if not g.is_plain:
        write_downloads(folder / address, series, len(forms))
    if g.is_plain and g.w.is_horadam:
        summary.show(POLYNOMIALS, family_series(g.w.pq), len(shown))
    else:
        summary.show(VARIANTS, variant_series(sequence.id, g), len(shown))
    constants = (str(form.constant) for form in forms[: len(shown)])
    small = list(takewhile(lambda text: len(text) <= _SMALL, constants))
    pattern = _sum_for_any_m(g, sequence.symbol)
    return Sheet(
        g,
        address,
        names.variant_title(g),
        pattern,
        shown,
        max_m,
        splitting.depth > 0,
        small,
        plainest(matches),
        names.table_address(series, len(forms) - 1),
        file_name(series),
    )


def _index_forms(
    summary: Summary,
    sequence: NamedSequence,
    g: Summand,
    readings: list[Reading],
    shown: list[formulas.Shown],
) -> list[Match]:
    """Offer the numbers of one sheet to the lookup, and return the entries of the OEIS that they match."""
    address = names.sequence_address(sequence.id, g)
    title = sequence.name if g.is_plain else f"{sequence.name} ({names.variant_title(g)})"
    runs, matches = page_runs(title, address, sequence.symbol, readings)
    runs += runs_over_a_denominator(title, address, ([one.formula.form] for one in shown))
    if g.is_plain:
        summary.index(Rank.CONSTANTS, runs[:1])
        summary.index(Rank.PLAIN_SUMS, runs[1:])
    else:
        summary.index(Rank.OTHER_SUMS, runs)
    return matches


def _all_matches(sheets: list[Sheet]) -> list[Match]:
    return [match for sheet in sheets for match in sheet.matches]


def _shifted_matches(sequence: NamedSequence, listed: dict[int, list[str]]) -> Iterator[Match]:
    for r, constants in listed.items():
        if r:
            name = f"{constant_name(sequence.w)}(m,{r})"
            total = sum_in_words(Summand(sequence.w, r=r), sequence.symbol)
            link = f"{names.sequence_address(sequence.id)}#c1r{r}"
            yield from matches_of(Column(name, total, link, list(map(fmpq, constants))))


def _index_matches(summary: Summary, sequence: NamedSequence, matches: list[Match]) -> None:
    """Let each entry be found by its A-number, and by its terms."""
    runs = []
    for match in matches:
        title = f"{match.oeis}: {match.what}, in {match.of} ({sequence.name})"
        summary.matches.append((match.cost, Named("", match.oeis, match.link, title)))
        if match.numbers:
            runs.append(Run(title, match.link, list(match.numbers)))
    summary.index(Rank.OEIS, runs)


def _sum_for_any_m(g: Summand, symbol: str) -> Markup:
    k_to_m = Factor("letter", "k", exponent=variable("m"))
    return Markup(mathml.summation(product(summand_expression(g, power_of_k(0)), before=(k_to_m,)), symbol))


def _equations(sequence: NamedSequence) -> list[Markup]:
    return [
        Markup(mathml.expression(left, sequence.symbol) + formulas.right_side(right, sequence.symbol))
        for left, right in recurrence_equations(sequence.w)
    ]


def _index_constants(summary: Summary, sequence: NamedSequence, listed: dict[int, list[str]]) -> None:
    """Offer the first terms and the listed constants to the lookup."""
    w = sequence.w
    address = names.sequence_address(sequence.id)
    runs = []
    for r, constants in listed.items():
        summary.show(CONSTANTS, (sequence.id, str(r)), len(constants))
        if r or w.constant:  # otherwise the formulas show these very constants
            label = f"{sequence.name}: constants for the shift r = {r}, by m".replace("r = -", "r = −")
            runs.append(Run(label, f"{address}#c{{m}}r{r}", constants))
    terms = list(map(str, w.terms(w.order + _TERMS_IN_THE_LOOKUP)))
    summary.index(Rank.TERMS, [Run(f"{sequence.name}: first terms", address, terms), *runs])


def _index_sheets(summary: Summary, sequence: NamedSequence, sheets: list[Sheet]) -> None:
    """Tell the search and the box which words and which sums lead to each sheet."""
    summary.names = [(name, sheets[0].address) for name in (sequence.id, sequence.name, *sequence.aliases)]
    for sheet in sheets:
        summary.pages.append((sequence.id, names.search_words(sheet.g), sheet.address))
        summand = _summand_key(sheet.g)
        summary.sheets.append((sequence.id, summand, sheet.address, len(sheet.formulas), sheet.stored_max_m))


def _first_terms(w: Recurrence) -> list[str]:
    """As many as fill a few lines."""
    terms = list(map(str, w.terms(w.order + _TERMS_SHOWN)))
    lengths = accumulate(len(term) + 2 for term in terms)
    return [term for term, length in zip(terms, lengths, strict=True) if length <= _TERMS_CHARACTERS]


def _summand_key(g: Summand) -> str:
    """The summand for m = 0 as solve/rows.js spells what was typed: (-1)^k#(2k) for (−1)^k·w(2k)."""
    return re.sub("[ *]", "", as_text(summand_expression(g, power_of_k(0)), "#"))


def _listed_constants(constants: dict[int, list[str]]) -> dict[int, list[str]]:
    """The shifts nearest to 0, which comes first, with as many m as the page has room for."""
    shifts = sorted(sorted(constants, key=abs)[: 2 * _SHIFTS_SHOWN + 1], key=lambda r: (r != 0, r))
    count = formulas.MAX_M + 1
    while (
        sum(len(text) + _BYTES_BESIDE_A_CONSTANT for r in shifts for text in constants[r][:count])
        > _CONSTANTS_BUDGET_BYTES
    ):
        count -= 1
    return {r: [text.removesuffix("/1") for text in constants[r][:count]] for r in shifts}
