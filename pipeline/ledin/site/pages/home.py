"""The tables that the home page opens with."""

from pathlib import Path
from typing import NamedTuple

from ledin.catalog import Family, ListedFamily, NamedSequence
from ledin.printed.model import Series
from ledin.site import names
from ledin.site.pages import ledins_table
from ledin.site.pages.table import ShownTable, shown_table
from ledin.sums.summand import Summand
from ledin.tables.inventory import Contents, family_series, variant_series
from ledin.tables.read.series import of_family, of_forms, of_sequence
from ledin.tables.schema import POLYNOMIALS, VARIANTS

_MAX_M = 5
_MOST_FAMILIES = 6
_BUDGET_BYTES = 25_000  # for each table


class Opening(NamedTuple):
    table: ShownTable
    address: str  # of the page that has all of it
    family: ListedFamily | None = None
    sequence: NamedSequence | None = None  # with neither, it is Ledin's table


def openings(
    tables: Path, contents: Contents, listed: tuple[ListedFamily, ...], families: list[Family]
) -> list[Opening]:
    """Return the tables of the listed families, and then Ledin's table or else that of the first sequence.

    A catalog with neither, which has only a grid, opens with the first family of that. Beside Ledin's table,
    the families that are not rational are only linked.
    """
    sequences = list(contents.sequences.values())
    members = ledins_table.members(sequences)
    if members.keys() == {"C", "K"}:
        listed = tuple(one for one in listed if one.is_rational)
    if not (listed or sequences):
        listed = (ListedFamily(families[0], 0),)
    found = [_of_a_family(tables, contents, family) for family in listed[:_MOST_FAMILIES]]
    if members.keys() == {"C", "K"}:
        series = [of_sequence(tables, one) for one in members.values()]
        table = _first_rows(series, ledins_table.last_stored(members, contents.ranges))
        found.append(Opening(table, ledins_table.ADDRESS))
    elif sequences:
        first = sequences[0]
        table = _first_rows([of_sequence(tables, first)], _last_m(first, contents))
        found.append(Opening(table, names.sequence_address(first.id), sequence=first))
    return found


def _of_a_family(tables: Path, contents: Contents, family: ListedFamily) -> Opening:
    if family.is_rational:
        max_m = contents.ranges[POLYNOMIALS.name][family_series(family.pq)]
        table = _first_rows([of_family(tables, family.pq)], max_m)
    else:
        table = _first_rows([of_forms(tables, family.pq, "")], family.max_m)
    return Opening(table, names.listed_family_address(family), family)


def _first_rows(series: list[Series], stored_max_m: int) -> ShownTable:
    return shown_table(series, min(_MAX_M, stored_max_m)).within(_BUDGET_BYTES)


def _last_m(sequence: NamedSequence, contents: Contents) -> int:
    if sequence.w.is_horadam:
        return ledins_table.last_stored({"C": sequence}, contents.ranges)
    return contents.ranges[VARIANTS.name][variant_series(sequence.id, Summand(sequence.w))]
