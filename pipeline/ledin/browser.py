"""What the pages solve/ and table/ call, in Pyodide: one query in, and the whole answer out, both as JSON."""

import json
from collections.abc import Callable

from flint import fmpq

from ledin.algebra.recurrences.recurrence import NamedSequence, Recurrence
from ledin.questions.answers.reply import reply
from ledin.questions.language.sequences import catalog_scope


def answerer(sequences: str, packaged: str = "[]") -> Callable[[str], str]:
    """For the sequences that the site's bundle lists. A table may also name one of the `packaged` catalog."""
    entries = _sequences_in(sequences)
    scope = catalog_scope(entries)

    def answer(text: str) -> str:
        query = json.loads(text)
        if "table" in query:
            from ledin.api.table_page import table_reply  # the box answers sooner without it

            return json.dumps(table_reply(query, entries + _sequences_in(packaged)))
        return json.dumps(reply(query, scope))

    return answer


def _sequences_in(text: str) -> list[NamedSequence]:
    found = []
    for identifier, name, symbol, oeis, aliases, numbers in json.loads(text):
        coefficients, initial, (constant,) = (tuple(map(fmpq, run)) for run in numbers)
        w = Recurrence(coefficients, initial, constant)
        found.append(NamedSequence(identifier, name, tuple(aliases), symbol, oeis, w))
    return found
