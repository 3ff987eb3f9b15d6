"""The page of symbolic p and q, with the Eulerian numbers.

One polynomial N(m) in p and q fixes the whole form: it is the stored numerator of P2(m,0).
"""

from collections.abc import Iterator
from pathlib import Path

from flint import fmpz_mpoly
from markupsafe import Markup

from ledin.formulas import mathml, tree
from ledin.site.pages import formulas
from ledin.site.search.lookup_index import Rank, Run
from ledin.site.summary import Summary
from ledin.site.templating import write_page
from ledin.sums.formula import general_formula, multiplied_out
from ledin.sums.general import GeneralForm
from ledin.tables.read import forms as stored
from ledin.tables.read.selection import select
from ledin.tables.schema import EULERIAN, GENERAL

_GENERAL_MAX_M = 7  # N(8) has 45 terms
_EULERIAN_MAX_M = 8


def render_general(folder: Path, tables: Path, general_max_m: int | None, eulerian_max_m: int | None) -> None:
    """Write general/. Each limit is the largest stored m of its table, or None if there is no such table."""
    forms = []
    if general_max_m is not None:
        forms = stored.general_forms(select(GENERAL, tables, max_m=_GENERAL_MAX_M))
    candidates = (formulas.Shown(general_formula(form), (_line(form.m, form.P2[0]),)) for form in forms)
    shown = formulas.publish(folder, "general/", candidates)
    eulerian = {} if eulerian_max_m is None else _eulerian_rows(tables)
    write_page(
        folder,
        "general/",
        "general.md",
        formulas=shown,
        stored_max_m=general_max_m,
        eulerian=eulerian,
        eulerian_max_m=eulerian_max_m,
    )
    summary = Summary()
    summary.show(GENERAL, (), len(shown))
    summary.show(EULERIAN, (), len(eulerian))
    runs = (Run(f"Eulerian numbers for m = {m}", "general/#eulerian", row) for m, row in eulerian.items())
    summary.index(Rank.TERMS, runs)
    summary.index(Rank.GENERAL_FORM, _runs(forms))
    summary.save(folder)


def _eulerian_rows(tables: Path) -> dict[str, list[str]]:
    rows: dict[str, list[str]] = {}
    for m, _, value in select(EULERIAN, tables, max_m=_EULERIAN_MAX_M):
        rows.setdefault(m, []).append(value.removesuffix("/1"))
    return rows


def _runs(forms: list[GeneralForm]) -> Iterator[Run]:
    """Yield the coefficients of each factor of each N(m), as the page shows them."""
    for form in forms:
        _, factors = form.P2[0].factor()
        for factor, _ in factors:
            numbers = list(map(str, factor.coeffs()))
            yield Run(f"General form: coefficients in N({form.m})", f"general/#m{form.m}", numbers)


def _line(m: int, N: fmpz_mpoly) -> Markup:
    return Markup(mathml.expression(_factored(N), lead=mathml.applied("N", "", m) + mathml.EQUALS))


def _factored(N: fmpz_mpoly) -> tree.Expression:
    content, factors = N.factor()
    powers = (
        multiplied_out(factor) if exponent == 1 else tree.power(multiplied_out(factor), tree.number(exponent))
        for factor, exponent in sorted(factors, key=lambda pair: len(pair[0]))
    )
    product = tree.times(tree.number(abs(int(content))), *powers)
    return tree.negated(product) if content < 0 else product
