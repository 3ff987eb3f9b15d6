"""The page of one family (p,q), and the map of all families."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from ledin.algebra.numbers import in_n
from ledin.algebra.numbers.exact import ONE, ZERO, real
from ledin.algebra.recurrences.recurrence import Recurrence
from ledin.catalog import Family, NamedSequence
from ledin.formulas import mathml
from ledin.printed.cells import multiplied_out
from ledin.site import names
from ledin.site.pages import formulas
from ledin.site.pages.table import shown_table, write_downloads
from ledin.site.search.lookup_entries import polynomial_runs, runs_over_a_denominator
from ledin.site.search.lookup_index import Rank
from ledin.site.summary import Summary
from ledin.site.templating import write_page
from ledin.sums.form import Coefficients
from ledin.sums.formula import define, family_formula, recurrence_equations
from ledin.sums.shape import Row
from ledin.tables.inventory import family_series
from ledin.tables.read.series import held, of_family
from ledin.tables.schema import POLYNOMIALS

_MAP_REACH = 12


@dataclass(frozen=True)
class Place:
    """A family, as the map and the lists of families show it."""

    family: Family
    members: tuple[NamedSequence, ...]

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


def places(families: Iterable[Family], sequences: Mapping[str, NamedSequence]) -> list[Place]:
    members: dict[Family, list[NamedSequence]] = {family: [] for family in families}
    for sequence in sequences.values():
        if sequence.w.is_horadam:
            members[sequence.w.pq].append(sequence)
    return [Place(family, tuple(listed)) for family, listed in members.items()]


def render_family(folder: Path, tables: Path, place: Place, max_m: int) -> None:
    """Write the page of one family, with its copy texts and downloads. `max_m` is the largest stored."""
    w = Recurrence.horadam(ZERO, ONE, *place.family)
    address = names.family_address(place.family)
    last_m = min(max_m, formulas.MAX_M)
    series = held(of_family(tables, place.family), last_m)
    table = shown_table([series], last_m)
    rows = list(series.rows(range(len(table.rows))))
    polynomials = [list(map(in_n.coefficients, row.P)) for row in rows]
    write_downloads(folder / address, [series], len(table.rows))
    definition = define(w)
    formulas.write_programs(
        folder / address, [family_formula(m, P, definition) for m, P in enumerate(polynomials)]
    )
    (left, right), *_ = recurrence_equations(w)
    write_page(
        folder,
        address,
        "family.md",
        place=place,
        recurrence=mathml.expression(left) + formulas.right_side(right),
        table=table,
        stored_max_m=max_m,
        calculator=names.calculator_address(w),
        names=names,
    )
    _summary(place.family, rows, polynomials).save(folder)


def _summary(family: Family, rows: list[Row], polynomials: list[list[Coefficients]]) -> Summary:
    summary = Summary()
    address = names.family_address(family)
    title = f"Family {names.family_title(family)}"
    p, q = family_series(family)
    summary.names = [(name, address) for name in (title, f"p={p} q={q}", f"q={q} p={p}")]
    summary.show(POLYNOMIALS, (p, q), len(polynomials))
    for i, name in enumerate(("P1", "P2")):
        summary.index(Rank.TABLES, polynomial_runs(title, address, name, [P[i] for P in polynomials]))
    cells = (map(multiplied_out, (*row.P, row.constant)) for row in rows)
    summary.index(Rank.TABLES, runs_over_a_denominator(title, address, cells))
    return summary
