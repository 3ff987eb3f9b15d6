"""What the page solve/ calls, in Pyodide: one query in, and the whole answer out, both as JSON."""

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
    return lambda query: json.dumps(reply(json.loads(query), scope))
