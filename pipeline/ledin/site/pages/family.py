"""The page of one family (p,q), and the map of all families."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import accumulate, zip_longest
from pathlib import Path

from ledin.algebra.numbers import in_n
from ledin.algebra.numbers.exact import ONE, ZERO, real
from ledin.algebra.recurrences.recurrence import Recurrence
from ledin.catalog import Family, ListedFamily, NamedSequence
from ledin.formulas import mathml
from ledin.printed.cells import multiplied_out
from ledin.site import names
from ledin.site.downloads.slices import slices_address, write_slice_as_csv
from ledin.site.pages import formulas
from ledin.site.pages.family_in_letters import name_family
from ledin.site.pages.further_rows import FurtherRows
from ledin.site.pages.table import shown_table, write_downloads
from ledin.site.search.lookup_entries import polynomial_runs, runs_over_a_denominator
from ledin.site.search.lookup_index import Rank
from ledin.site.summary import Summary
from ledin.site.templating import write_page
from ledin.sums.form import Coefficients
from ledin.sums.formula import define, family_formula, recurrence_equations
from ledin.sums.shape import Row
from ledin.tables.inventory import family_series
from ledin.tables.read.selection import select
from ledin.tables.read.series import held, of_family, of_sequence
from ledin.tables.schema import CONSTANTS, FORMS, POLYNOMIALS

_MAP_REACH = 12
_MEMBERS_BUDGET_CHARACTERS = 12_000
_CHARACTERS_BESIDE_A_CONSTANT = 10


@dataclass(frozen=True)
class Place:
    """A family, as the map and the lists of families show it."""

    family: Family
    members: tuple[NamedSequence, ...]
    listed: ListedFamily | None = None  # its entry in the catalog, if that has a name or an id

    @property
    def name(self) -> str:
        return self.listed.name if self.listed else ""

    @property
    def roots(self) -> str:
        """The kind of the roots of z² − pz + q."""
        p, q = (real(value) for value in self.family)
        discriminant = p * p - 4 * q
        if discriminant <= 0:
            return "complex" if discriminant else "double"
        return "rational" if (discriminant.p * discriminant.q).is_square() else "irrational"

    @property
    def is_degenerate(self) -> bool:
        return self.family[0] == self.family[1] + 1

    @property
    def cell(self) -> tuple[int, int] | None:
        p, q = (real(value) for value in self.family)
        return (int(p.p), int(q.p)) if p.q == q.q == 1 and max(abs(p), abs(q)) <= _MAP_REACH else None


def places(
    families: Iterable[Family], sequences: Mapping[str, NamedSequence], listed: Iterable[ListedFamily]
) -> list[Place]:
    members: dict[Family, list[NamedSequence]] = {family: [] for family in families}
    for sequence in sequences.values():
        if sequence.w.is_horadam:
            members[sequence.w.pq].append(sequence)
    labelled = {one.pq: one for one in listed if one.id or one.name}
    return [Place(family, tuple(own), labelled.get(family)) for family, own in members.items()]


def render_family(folder: Path, tables: Path, place: Place, max_m: int) -> None:
    """Write the page of one family, with its copy texts and downloads. `max_m` is the largest stored.

    A family with an id has the page there, and also at the address that follows from p and q.
    """
    w = Recurrence.horadam(ZERO, ONE, *place.family)
    last_m = min(max_m, formulas.MAX_M)
    series = held(of_family(tables, place.family), last_m)
    table = shown_table([series], last_m).within()
    rows = list(series.rows(range(len(table.rows))))
    polynomials = [list(map(in_n.coefficients, row.P)) for row in rows]
    definition = define(w)
    (left, right), *_ = recurrence_equations(w)
    members = [of_sequence(tables, one) for one in place.members]
    context = {
        "place": place,
        "recurrence": mathml.expression(left) + formulas.right_side(right),
        "table": table,
        "further": _further_rows(folder, tables, place, len(rows), max_m),
        "constants": _constants_of_members(tables, place.members, last_m),
        "constants_address": members and names.table_address(members, last_m, column="constant"),
        "calculator": names.calculator_address(w),
        "names": names,
    }
    own_address = [names.listed_family_address(place.listed)] if place.listed else []
    for address in {names.family_address(place.family), *own_address}:
        write_downloads(folder / address, [series], len(table.rows))
        formulas.write_programs(
            folder / address, [family_formula(m, P, definition) for m, P in enumerate(polynomials)]
        )
        write_page(folder, address, "family.md", **context)
    summary = _summary(place.family, rows, polynomials)
    if place.listed:
        name_family(summary, place.listed)
    summary.save(folder)


def _further_rows(folder: Path, tables: Path, place: Place, shown: int, max_m: int) -> FurtherRows:
    """Return where the later rows are: in a member's slice, or else in one that is written here."""
    if place.members:
        return FurtherRows(max_m, f"{slices_address(place.members[0].id)}polynomials.csv")
    address = f"{names.family_address(place.family)}polynomials.csv"
    if shown <= max_m:
        write_slice_as_csv(
            folder / address, POLYNOMIALS, select(POLYNOMIALS, tables, family_series(place.family))
        )
    return FurtherRows(max_m, address)


def _constants_of_members(tables: Path, members: Iterable[NamedSequence], last_m: int) -> list[list[str]]:
    """Return, for as many m as the page has room for, the constant of each member.

    It is empty if not stored.
    """
    columns = []
    for member in members:
        stored = select(CONSTANTS, tables, (member.id,), last_m)
        columns.append([text.removesuffix("/1") for _, _, r, text in stored if r == "0"])
    rows = [list(row) for row in zip_longest(*columns, fillvalue="")]
    sizes = accumulate(sum(len(cell) + _CHARACTERS_BESIDE_A_CONSTANT for cell in row) for row in rows)
    return [row for row, size in zip(rows, sizes, strict=True) if size <= _MEMBERS_BUDGET_CHARACTERS]


def _summary(family: Family, rows: list[Row], polynomials: list[list[Coefficients]]) -> Summary:
    summary = Summary()
    address = names.family_address(family)
    title = f"Family {names.family_title(family)}"
    p, q = family_series(family)
    summary.names = [(name, address) for name in (title, f"p={p} q={q}", f"q={q} p={p}")]
    summary.show(POLYNOMIALS, (p, q), len(polynomials))
    summary.show(FORMS, (p, q), len(polynomials))
    for i, name in enumerate(("P1", "P2")):
        summary.index(Rank.TABLES, polynomial_runs(title, address, name, [P[i] for P in polynomials]))
    cells = (map(multiplied_out, (*row.P, row.constant)) for row in rows)
    summary.index(Rank.TABLES, runs_over_a_denominator(title, address, cells))
    return summary
