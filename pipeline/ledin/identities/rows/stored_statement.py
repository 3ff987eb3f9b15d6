"""A row of the table `statements`, to text and back. It needs only the table `sequences` beside it."""

import hashlib
import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from unicodedata import normalize

from ledin import catalog
from ledin.errors import InputError
from ledin.identities.rows.stored_identity import json_list, known_sequences, named_sequences
from ledin.questions.answers.request import Request, request
from ledin.tables import cell_text
from ledin.tables.schema import STATEMENTS, Row

_HASHED = 7  # cells


@dataclass(frozen=True)
class StoredStatement:
    id: str
    sequence: str
    kind: str
    name: str
    text: str
    conditions: list[str]
    asked: Request

    @property
    def anchor(self) -> str:
        """Its id, unless a section or a row of periods has that anchor on the same page."""
        return f"statement.{self.id}" if re.fullmatch(r"periods|top|data|mod\d+", self.id) else self.id


def statement_row(labels: tuple[str, str, str, str], text: str, conditions: list[str], symbols: str) -> Row:
    """`labels` are its id, sequence, kind and name. It is still without its number."""
    guarded = re.sub(r"^-.*?(?= (?:[=<>|]|[!<>]=) )", lambda side: f"({side[0]})", text)
    row = (*labels[:3], cell_text.guarded(labels[3]), guarded, json.dumps(conditions), symbols)
    return (*row, digest_of(row))


def digest_of(row: Row) -> str:
    """It starts with a letter, so that no reader takes it for a number."""
    cells = (cell_text.unguarded(" ".join(cell.split())) for cell in row[:_HASHED])
    return "h" + hashlib.sha256(normalize("NFC", "\n".join(cells)).encode()).hexdigest()[:10]


def parse_statement(row: Row, sequences: Mapping[str, catalog.NamedSequence]) -> StoredStatement:
    identifier, sequence, kind, name, text, conditions = row[:6]
    scope = known_sequences(named_sequences(row, STATEMENTS), sequences)
    try:
        asked = request(text, scope, "prove")
    except InputError as error:
        raise InputError(
            f"text {(cell_text.damage(text) or f'cannot be read: {error}').splitlines()[0]}"
        ) from error
    listed_conditions = list(map(str, json_list(conditions, "conditions")))
    return StoredStatement(
        identifier, sequence, kind, cell_text.unguarded(name), text, listed_conditions, asked
    )
