"""The tables that the home page opens with."""

from pathlib import Path
from typing import NamedTuple

from ledin.catalog import Family, NamedSequence
from ledin.site import names
from ledin.site.pages import ledins_table
from ledin.site.pages.table import ShownTable, shown_table
from ledin.sums.summand import Summand
from ledin.tables.inventory import Contents, family_series, variant_series
from ledin.tables.read.series import of_family, of_sequence
from ledin.tables.schema import POLYNOMIALS, VARIANTS

_MAX_M = 5
_MOST_FAMILIES = 6
_BUDGET_BYTES = 25_000  # for each table


class Opening(NamedTuple):
    table: ShownTable
    address: str  # of the page that has all of it
    family: Family | None = None
    sequence: NamedSequence | None = None  # with neither, it is Ledin's table


def openings(
    tables: Path, contents: Contents, listed: tuple[Family, ...], families: list[Family]
) -> list[Opening]:
    """The listed families, and then Ledin's table or else the first sequence. A bare grid shows one."""
    sequences, found = list(contents.sequences.values()), []
    for family in listed[:_MOST_FAMILIES] or ([] if sequences else families[:1]):
        top = min(_MAX_M, contents.ranges[POLYNOMIALS.name][family_series(family)])
        table = shown_table([of_family(tables, family)], top, _BUDGET_BYTES)
        found.append(Opening(table, names.family_address(family), family))
    members = ledins_table.members(sequences)
    if len(members) == 2:
        top = min(_MAX_M, ledins_table.last_stored(members, contents.ranges))
        table = shown_table((of_sequence(tables, one) for one in members.values()), top, _BUDGET_BYTES)
        found.append(Opening(table, ledins_table.ADDRESS))
    elif sequences:
        first = sequences[0]
        table = shown_table(
            [of_sequence(tables, first)], min(_MAX_M, _last_m(first, contents)), _BUDGET_BYTES
        )
        found.append(Opening(table, names.sequence_address(first.id), sequence=first))
    return found


def _last_m(sequence: NamedSequence, contents: Contents) -> int:
    if sequence.w.is_horadam:
        return ledins_table.last_stored({"C": sequence}, contents.ranges)
    return contents.ranges[VARIANTS.name][variant_series(sequence.id, Summand(sequence.w))]
