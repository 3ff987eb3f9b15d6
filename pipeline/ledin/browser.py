"""What the pages solve/ and table/ call, in Pyodide: one query in, and the whole answer out, both as JSON."""

import json
from collections.abc import Callable

from flint import fmpq

from ledin.algebra.recurrences.recurrence import NamedSequence, Recurrence
from ledin.questions.answers.reply import reply
from ledin.questions.language.sequences import catalog_scope


def answerer(sequences: str) -> Callable[[str], str]:
    """For the catalog that the site's bundle lists."""
    entries = []
    for identifier, name, symbol, oeis, aliases, numbers in json.loads(sequences):
        coefficients, initial, (constant,) = (tuple(map(fmpq, run)) for run in numbers)
        entries.append(
            NamedSequence(
                identifier, name, tuple(aliases), symbol, oeis, Recurrence(coefficients, initial, constant)
            )
        )
    scope = catalog_scope(entries)

    def answer(text: str) -> str:
        query = json.loads(text)
        if "table" in query:
            from ledin.api.table_page import table_reply  # the box answers sooner without it

            return json.dumps(table_reply(query, entries))
        return json.dumps(reply(query, scope))

    return answer
