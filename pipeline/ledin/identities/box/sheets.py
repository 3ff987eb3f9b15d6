"""Tells the box which sums are tabulated, and where. solve/rows.js reads this file."""

import json
from collections.abc import Iterable, Mapping
from pathlib import Path
from urllib.parse import quote

from ledin.algebra.recurrences.periods import period
from ledin.catalog import NamedSequence
from ledin.formulas.printer import as_text, pretty
from ledin.questions.answers import wording
from ledin.questions.language.linear import single
from ledin.questions.language.sequences import HABITS, Scope, catalog_scope
from ledin.site.pages import further_rows
from ledin.site.summary import Sheet
from ledin.work.files import write_text


def write_sheets(
    folder: Path,
    sequences: list[NamedSequence],
    sheets: Iterable[Sheet],
    members: Mapping[str, NamedSequence],
    top: int,
) -> None:
    """`members` are the sequences of Ledin's table by their constants. Its pages go up to m = `top`."""
    scope, own = catalog_scope(sequences), {one.id: dict[str, object]() for one in sequences}
    for identifier, summand, address, shown, max_m in sheets:
        own[identifier][summand] = {"address": address, "shown": shown, "stored": max_m}
    content = {
        "ledin": {"constants": {name: one.id for name, one in members.items()}, "last": top},
        "sequences": [_entry(one, scope) | {"sheets": own[one.id]} for one in sequences],
    }
    write_text(folder / "assets" / "sheets.json", json.dumps(content, separators=(",", ":")))


def _entry(one: NamedSequence, scope: Scope) -> dict[str, object]:
    symbol, w = scope.symbols[one.id], one.w
    spellings = (symbol, one.id, one.id.capitalize(), one.oeis, *HABITS)
    return {
        "id": one.id,
        "name": one.name,
        "symbol": symbol,
        "shownAs": one.symbol,
        "names": [name for name in spellings if name.isalnum() and scope.resolve(name) == symbol],
        "rows": further_rows.of_sequences([one], last=0)._asdict(),  # each sheet has its own last m
        "recurrence": [list(map(str, run)) for run in (w.coefficients, w.initial, [w.constant])],
        "json": wording.sequences_json([scope.sequences[symbol]]),
        "parities": _sums_by_parity(one, scope),
    }


def _sums_by_parity(one: NamedSequence, scope: Scope) -> dict[str, dict[str, str]]:
    """Links to the sums of the even terms and of the odd terms, if parity repeats from the start."""
    symbol = scope.symbols[one.id]
    coefficients, initial = scope.sequences[symbol].homogeneous
    if not all(str(value).lstrip("-").isdecimal() for value in (*coefficients, *initial)):
        return {}
    weights, first = (tuple(int(str(value)) for value in run) for run in (coefficients, initial))
    start, length = period(weights, first, 2)
    links = {}
    for residue, word in enumerate(("even", "odd") if not start and length <= 8 else ()):
        places = [j for j in range(1, length + 1) if int(str(one.w.term(j))) % 2 == residue]
        terms = " + ".join(
            as_text(wording.term_of(symbol, single("k").times(length).plus(j - length))) for j in places
        )
        question = f"sum(k=1..n) ({terms})" if places else f"{symbol}(n) mod 2"
        title = (
            f"the terms that are {word}, {pretty(terms.replace('*', ''))}" if places else f"no term is {word}"
        )
        links[word] = {"address": f"solve/?q={quote(question)}", "title": f"{one.name}: {title}"}
    return links
