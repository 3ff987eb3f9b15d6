"""The two small tables that describe the rest: `sequences` and `ranges`, to rows and back."""

import json
import re
from dataclasses import dataclass
from typing import TypeAlias

from ledin.algebra.numbers.exact import as_ratio
from ledin.algebra.recurrences.recurrence import Recurrence
from ledin.catalog import Catalog, Family, NamedSequence
from ledin.errors import InputError, quoted
from ledin.printed.cells import parameter_cell
from ledin.sums.limits import check_form, check_m
from ledin.sums.summand import Summand
from ledin.tables import cell_text
from ledin.tables.schema import (
    COMPUTED,
    CONSTANTS,
    EULERIAN,
    FORMAT_VERSION,
    FORMS,
    GENERAL,
    POLYNOMIALS,
    SEQUENCES,
    TABLES,
    VARIANTS,
    Row,
)

Ranges: TypeAlias = dict[str, dict[Row, int]]  # table → series → largest m

_TERMS_AFTER_INITIAL = 12


@dataclass(frozen=True)
class Contents:
    sequences: dict[str, NamedSequence]
    ranges: Ranges


def family_series(family: Family) -> Row:
    return tuple(map(str, family))


def forms_series(family: Family) -> Row:
    return tuple(map(parameter_cell, family))


def variant_series(sequence: str, g: Summand) -> Row:
    return sequence, as_ratio(g.x), str(g.h), str(g.r), str(g.s)


def variant_summand(w: Recurrence, series: Row) -> Summand:
    return Summand(w, cell_text.ratio(series[1]), *map(cell_text.integer, series[2:]))


def exponents_text(exponents: tuple[int, ...]) -> str:
    return " ".join(map(str, exponents))


def ranges_of(catalog: Catalog) -> Ranges:
    entries = [(entry.sequence.id, entry) for entry in catalog.entries]
    whole = {GENERAL.name: catalog.general_max_m, EULERIAN.name: catalog.eulerian_max_m}
    ranges: Ranges = {
        CONSTANTS.name: {(name, str(r)): m for name, entry in entries for r, m in entry.constants},
        POLYNOMIALS.name: {family_series(family): m for family, m in catalog.families.items()},
        FORMS.name: {forms_series(family): m for family, m in catalog.forms.items()},
        VARIANTS.name: {variant_series(name, g): m for name, entry in entries for g, m in entry.variants},
    }
    for name, m in whole.items():
        ranges[name] = {} if m is None else {(): m}
    return ranges


def range_rows(ranges: Ranges) -> list[Row]:
    return [
        (name, TABLES[name].series_text(series), str(m))
        for name in ranges
        if name != FORMS.name  # readers of format 1 take no other table here than those that they know
        for series, m in ranges[name].items()
    ]


def parse_range(row: Row) -> tuple[str, Row, int]:
    name, text, max_m = row
    if (table := TABLES.get(name)) not in COMPUTED or table is None:
        raise InputError(f"{quoted(name)} is not a table of computed values")
    match = re.fullmatch(table.series_text((r"(\S*)",) * len(table.series)), text)
    if not match:
        raise InputError(f"{quoted(text)} is not a series of {name}")
    check_m(cell_text.integer(max_m))
    return name, match.groups(), int(max_m)


def sequence_row(sequence: NamedSequence) -> Row:
    w = sequence.w
    a_b_p_q = (*map(as_ratio, w.initial), *family_series(w.pq)) if w.is_horadam else ("", "", "", "")
    lists = (w.coefficients, w.initial, [w.constant], w.terms(w.order + _TERMS_AFTER_INITIAL))
    labels = (
        sequence.id,
        cell_text.guarded(sequence.name),
        sequence.oeis,
        cell_text.guarded(sequence.symbol),
    )
    aliases = json.dumps(sequence.aliases, ensure_ascii=False)
    numbers = (" ".join(map(as_ratio, values)) for values in lists)
    return (*labels, aliases, *a_b_p_q, *numbers, str(FORMAT_VERSION))


def check_format_version(text: str) -> None:
    if text != str(FORMAT_VERSION):
        cause = (
            "needs a later release"
            if text.isdecimal()
            else cell_text.damage(text) or "is not a plain integer"
        )
        raise InputError(
            f"format version {quoted(text)} {cause}; this release reads version {FORMAT_VERSION}"
        )


def parse_sequence(row: Row) -> NamedSequence:
    """Return the sequence that a row of `sequences` defines.

    Raises InputError if the row contradicts itself.
    """
    cell = dict(zip(SEQUENCES.names, row, strict=True))
    check_format_version(cell["format_version"])
    coefficients = tuple(map(cell_text.ratio, cell["coefficients"].split()))
    initial = tuple(map(cell_text.ratio, cell["initial"].split()))
    w = Recurrence(coefficients, initial, cell_text.ratio(cell["added"]))
    check_form(Summand(w), 0)
    try:
        aliases = tuple(map(str, json.loads(cell["aliases"])))
    except (ValueError, TypeError) as error:
        raise InputError("aliases is not a JSON list") from error
    name = cell_text.unguarded(cell["name"])
    symbol = cell_text.unguarded(cell["symbol"])
    sequence = NamedSequence(cell["sequence"], name, aliases, symbol, cell["oeis"], w)
    _check_numbers(row, sequence)
    return sequence


def _check_numbers(row: Row, sequence: NamedSequence) -> None:
    """Compare the row with the one that we would write.

    It says all twice, so that one changed digit shows.
    """
    for column, found, expected in zip(SEQUENCES.columns, row, sequence_row(sequence), strict=True):
        if column.kind not in ("label", "text") and found != expected:
            cause = cell_text.damage(found) or "does not follow from coefficients, initial and added"
            raise InputError(f"{column.name} = {quoted(found)} {cause}")
