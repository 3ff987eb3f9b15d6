"""What the page solve/ calls, in Pyodide: one query in, and the whole answer out, both as JSON."""

import json
import re
from contextlib import suppress
from functools import cache
from html import escape
from pathlib import Path

from flint import fmpq

from ledin.algebra.numbers.typed import parse_integer
from ledin.algebra.recurrences.recurrence import NamedSequence, Recurrence
from ledin.answers.dispatch import answered, value_of
from ledin.answers.report import Report
from ledin.answers.request import with_definitions
from ledin.errors import InputError, OutsideError
from ledin.language.printing.exports import COPY_FORMATS
from ledin.language.printing.prose import html_of, text_of
from ledin.language.reading.statement import read
from ledin.language.sequences import Scope, catalog_scope
from ledin.language.tree import letters_of

SEQUENCES = Path(__file__).with_name("sequences.json")  # the site's bundle adds it


def answer(request: str) -> str:
    """The query has the keys q, let, at and mod, as the address does."""
    query = json.loads(request)
    try:
        return json.dumps(
            _answer(query, with_definitions(_scope(), filter(str.strip, query["let"].split("|"))))
        )
    except InputError as error:
        message = str(error).replace("with --let", "under “Define a sequence of your own”")
        return json.dumps({"error": message, "status": 3 if isinstance(error, OutsideError) else 2})


def _answer(query: dict[str, str], scope: Scope) -> dict[str, object]:
    try:
        report = answered(query["q"], scope, steps=True)
    except OutsideError as error:  # the terms of a formula can still be added up
        e = read(query["q"], scope).expression
        value = _value(query, scope, tuple(letters_of(e))) if e else {}
        return {"error": str(error), "status": 3} | value
    programs: dict[str, str] = {}
    for language in COPY_FORMATS[1:]:
        with suppress(InputError):
            programs |= {language: report.program(language)} if report.program else {}
    return _shown(report, programs if report.program else None) | (
        {} if report.letters is None else _value(query, scope, report.letters)
    )


def _shown(report: Report, programs: dict[str, str] | None = None) -> dict[str, object]:
    """`result` is what the command prints as JSON."""
    formula = report.formula
    hints = "".join(f"<li>{html_of(hint)}</li>" for hint in report.hints)
    body = [
        (
            f'<div class="verdict '
            f'status-{report.status if formula else 3}">{"".join(map(html_of, report.lines))}</div>'
        ),
        f'<h2>Hints</h2><ul class="hints">{hints}</ul>' * bool(hints),
        f'<div class="legend">{"".join(map(html_of, report.legend))}',
        f"<p>Read as <code>{escape(str(report.keys['read']))}</code></p></div>" if formula else "</div>",
    ]
    bare = report.without_steps()
    copies = {"text": report.text(), "latex": bare.latex(is_bare=programs is not None)}
    copies |= {"proof": report.latex()} if report.steps else {}
    return {
        "formula": f'<p class="math">{formula.html()}</p>' if formula else "",
        "body": "".join(body),
        "steps": "".join(map(html_of, report.steps)),
        "copies": copies | (programs or {}),
        "result": bare.json(),
        "summary": text_of(report.lines[0]),
    }


def _value(query: dict[str, str], scope: Scope, letters: tuple[str, ...]) -> dict[str, object]:
    """A bare number is the value of the only letter. A problem takes the place of the value."""
    at, mod, value = query["at"].strip(), query["mod"].strip(), ""
    if at and "=" not in at:
        at = f"{min(letters, key=lambda name: name != 'n', default='n')}={at}"
    try:
        value = value_of(query["q"], scope, at, parse_integer(mod) if mod else None) if at or mod else ""
    except InputError as error:
        value = re.sub(" with --mod|--at ", " ", f"No value: {error}")
    return {"hasValue": True, "value": value}


@cache
def _scope() -> Scope:
    entries = []
    for *labels, aliases, numbers in json.loads(SEQUENCES.read_bytes()):
        coefficients, initial, (constant,) = (tuple(map(fmpq, run)) for run in numbers)
        identifier, name, symbol, oeis = labels
        entries.append(
            NamedSequence(
                identifier, name, tuple(aliases), symbol, oeis, Recurrence(coefficients, initial, constant)
            )
        )
    return catalog_scope(entries)
