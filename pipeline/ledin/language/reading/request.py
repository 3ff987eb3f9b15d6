"""A typed text with its definitions, read into trees."""

import re
from collections.abc import Iterable
from dataclasses import replace

from ledin.errors import InputError
from ledin.language.reading.definitions import defined
from ledin.language.reading.dots import without_dots
from ledin.language.reading.statement import Statement, read_statement
from ledin.language.sequences import Scope

MAX_DEFINITIONS = 20

_LABEL = re.compile(r"^([\s$]*)([A-Za-z])\s*(?:\([a-z](?:,\s*[a-z])*\)|_\{?[a-z]\}?)\s*:?=(?!=)")


def with_definitions(scope: Scope, definitions: Iterable[str]) -> Scope:
    listed = [definitions] if isinstance(definitions, str) else list(definitions)
    if len(listed) > MAX_DEFINITIONS:
        raise InputError(f"the definitions are past the limit of {MAX_DEFINITIONS}")
    for text in listed:
        scope = defined(text, scope)
    return scope


def read(text: str, scope: Scope) -> Statement:
    """A label such as the OEIS's "a(n) =" is left out, unless it names a sequence."""
    if isinstance(text, str) and (label := _LABEL.match(text)) and not scope.resolve(label[2]):
        text = label[1].ljust(label.end()) + text[label.end() :]
    statement = read_statement(text, scope.resolve)
    return replace(statement, sides=tuple(without_dots(side, scope) for side in statement.sides))
