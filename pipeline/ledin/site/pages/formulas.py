"""The formulas of one page: as many as its weight allows, each with the texts of its copy menu."""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from markupsafe import Markup

from ledin.notation import mathml
from ledin.notation.exports import COPY_FORMATS, export
from ledin.notation.formula import Formula
from ledin.notation.tree import Expression
from ledin.work.files import write_text

MAX_M = 20
_BUDGET_BYTES = 230_000  # of the 300 KB that a page may weigh; the theme and the constants take the rest


@dataclass(frozen=True)
class Shown:
    formula: Formula
    lines: tuple[Markup, ...]


def identity(formula: Formula) -> Shown:
    line = mathml.summation(formula.summand, formula.symbol) + right_side(formula.form, formula.symbol)
    return Shown(formula, (Markup(line),))


def in_parts(formula: Formula, parts: Iterable[Expression]) -> Shown:
    """As the right sides of P1, P2 and C."""
    return Shown(formula, tuple(Markup(right_side(part)) for part in parts))


def right_side(terms: Expression, symbol: str = "w") -> str:
    return mathml.expression(terms, symbol, mathml.EQUALS)


def publish(folder: Path, address: str, candidates: Iterable[Shown]) -> list[Shown]:
    """Those that fit on the page, for m = 0, 1, …. Their copy texts go to a file for each language."""
    kept, size = [], 0
    for shown in candidates:
        size += sum(len(line.encode()) for line in shown.lines)
        if size > _BUDGET_BYTES:
            break
        kept.append(shown)
    for language in COPY_FORMATS:
        texts = [export(shown.formula, language) for shown in kept]
        write_text(folder / address / "copy" / f"{language}.json", json.dumps(texts))
    return kept
