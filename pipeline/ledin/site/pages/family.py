"""The page of one family (p,q), and the map of all families."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from ledin.algebra.numbers.exact import ONE, ZERO, parts
from ledin.algebra.recurrences.recurrence import Recurrence
from ledin.catalog import Family, NamedSequence
from ledin.formulas import mathml
from ledin.site import names
from ledin.site.pages import formulas
from ledin.site.pages.table import shown_table, write_downloads
from ledin.site.search.lookup_entries import polynomial_runs, runs_over_a_denominator
from ledin.site.summary import Summary
from ledin.site.templating import write_page
from ledin.sums.formula import define, family_formula, recurrence_equations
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
        p, q = (parts(value)[0] for value in self.family)
        discriminant = p * p - 4 * q
        if discriminant <= 0:
            return "complex" if discriminant else "double"
        return "rational" if (discriminant.p * discriminant.q).is_square() else "irrational"

    @property
    def is_degenerate(self) -> bool:
        return self.family[0] == self.family[1] + 1

    @property
    def cell(self) -> tuple[int, int] | None:
        p, q = (parts(value)[0] for value in self.family)
        return (int(p.p), int(q.p)) if p.q == q.q == 1 and max(abs(p), abs(q)) <= _MAP_REACH else None


def places(families: Iterable[Family], sequences: Mapping[str, NamedSequence]) -> list[Place]:
    members: dict[Family, list[NamedSequence]] = {family: [] for family in families}
    for sequence in sequences.values():
        if sequence.w.is_horadam:
            members[sequence.w.pq].append(sequence)
    return [Place(family, tuple(listed)) for family, listed in members.items()]


def render_family(folder: Path, tables: Path, place: Place, max_m: int) -> None:
    w = Recurrence.horadam(ZERO, ONE, *place.family)
    address, series, definition = names.family_address(place.family), family_series(place.family), define(w)
    last_m = min(max_m, formulas.MAX_M)
    own = held(of_family(tables, place.family), last_m)
    table = shown_table([own], last_m)
    shown = [line.P for line in own.lines(range(len(table.rows)))]
    write_downloads(folder / address, [own], len(shown))
    formulas.write_programs(folder / address, [family_formula(m, P, definition) for m, P in enumerate(shown)])
    left, right = recurrence_equations(w)[0]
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
    summary, title = Summary(), f"Family {names.family_title(place.family)}"
    p, q = series
    summary.names = [(name, address) for name in (title, f"p={p} q={q}", f"q={q} p={p}")]
    summary.show(POLYNOMIALS, series, len(shown))
    for i in range(2):
        summary.index(3, polynomial_runs(title, address, f"P{i + 1}", [P[i] for P in shown]))
    summary.index(3, runs_over_a_denominator(title, address, table.values))
    summary.save(folder)
