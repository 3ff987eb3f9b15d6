"""The formulas of one page: as many as its weight allows, each with the texts of its copy menu."""

import json
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from markupsafe import Markup

from ledin.formulas import mathml
from ledin.formulas.exports import Formula, export
from ledin.formulas.fractions import over_one_denominator
from ledin.formulas.printer import COPIED, as_text
from ledin.formulas.tree import Expression
from ledin.work.files import write_text

MAX_M = 20
_BUDGET_BYTES = 230_000  # of the 300 KB that a page may weigh; the theme and the constants take the rest


@dataclass(frozen=True)
class Shown:
    formula: Formula
    lines: tuple[Markup, ...]
    short: Expression = ()  # if it is shown


def identity(formula: Formula, short: Expression = ()) -> Shown:
    """The short form follows the Ledin form, if it is shorter."""
    form = over_one_denominator(formula.form)
    line = mathml.summation(formula.summand, formula.symbol) + right_side(form, formula.symbol)
    if short and _length(short) < _length(form):
        return Shown(formula, (Markup(line), Markup(right_side(short, ""))), short)
    return Shown(formula, (Markup(line),))


def right_side(terms: Expression, symbol: str = "w") -> str:
    return mathml.expression(terms, symbol, mathml.EQUALS)


def publish(folder: Path, address: str, candidates: Iterable[Shown], taken: int = 0) -> list[Shown]:
    """Those that fit on the page, beside `taken` bytes. Their copy texts go to a file for each language."""
    kept, size = [], taken
    for shown in candidates:
        size += sum(len(line.encode()) for line in shown.lines)
        if size > _BUDGET_BYTES:
            break
        kept.append(shown)
    write_programs(folder / address, [one.formula for one in kept])
    _write_short_forms(folder / address, kept)
    return kept


def _write_short_forms(page: Path, shown: list[Shown]) -> None:
    short = {m: replace(one.formula, form=one.short) for m, one in enumerate(shown) if one.short}
    if short:
        texts = {
            name: {m: export(one, COPIED[name]) for m, one in short.items()} for name in ("text", "latex")
        }
        write_copies(page, texts, "short")


def write_programs(page: Path, forms: list[Formula], part: str = "") -> None:
    """Write the copy texts of these forms, in every language."""
    texts = {name: [export(one, dialect) for one in forms] for name, dialect in COPIED.items()}
    write_copies(page, texts, part)


def write_copies(page: Path, texts: Mapping[str, object], part: str = "") -> None:
    """For each language, the texts that a page's copy menus give, by the number of their formula."""
    for language, listed in texts.items():
        write_text(page / "copy" / part / f"{language}.json", json.dumps(listed))


def _length(e: Expression) -> int:
    """What is seen: a name counts as one letter, and a fraction's bar does the work of brackets."""
    return len(re.sub(r"[ *()]|\b1/", "", re.sub(r"\w*[A-Za-z]\w*\(", "w(", as_text(e, "w"))))
