"""The page of symbolic p and q, with the Eulerian numbers."""

from pathlib import Path

from ledin.language.printing.formula import (
    general_formula,
    general_parts,
)
from ledin.site.pages import formulas
from ledin.site.pages.fractions import without_negative_powers
from ledin.site.search.lookup_index import Run
from ledin.site.summary import Summary
from ledin.site.templating import write_page
from ledin.tables.read import forms as stored
from ledin.tables.read.selection import select
from ledin.tables.schema import EULERIAN, GENERAL

_GENERAL_MAX_M = 5  # C has 53 terms there, and soon fills a screen
_EULERIAN_MAX_M = 8


def render_general(folder: Path, tables: Path, general_max_m: int | None, eulerian_max_m: int | None) -> None:
    forms = (
        [] if general_max_m is None else stored.general_forms(select(GENERAL, tables, max_m=_GENERAL_MAX_M))
    )
    candidates = (
        formulas.in_parts(general_formula(form), map(without_negative_powers, general_parts(form)))
        for form in forms
    )
    shown = formulas.publish(folder, "general/", candidates)
    eulerian: dict[str, list[str]] = {}
    for m, _, value in [] if eulerian_max_m is None else select(EULERIAN, tables, max_m=_EULERIAN_MAX_M):
        eulerian.setdefault(m, []).append(value.removesuffix("/1"))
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
    summary.index(
        1, (Run(f"Eulerian numbers for m = {m}", "general/#eulerian", row) for m, row in eulerian.items())
    )
    summary.index(
        4,
        (
            Run(
                f"General form: coefficients in {part} for m = {form.m}",
                f"general/#m{form.m}",
                list(map(str, c.coeffs())),
            )
            for form in forms
            for part, numerators in (("P1", form.P1), ("P2", form.P2), ("C", [form.C]))
            for c in numerators
        ),
    )
    summary.save(folder)
