"""A row of the table `identities`, to text and back. It needs only the table `sequences` beside it."""

import json
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from ledin import catalog
from ledin.algebra.numbers.scalars import Scalar
from ledin.caches import memoised
from ledin.errors import InputError, quoted
from ledin.formulas.tree import Expression
from ledin.printed.columns import unguarded_formula
from ledin.questions.language.sequences import GENERAL, KnownSequence, Scope, from_catalog
from ledin.questions.proving.domain.ranges import Range, range_of
from ledin.questions.proving.evaluation.exact import Evaluator
from ledin.questions.reading.statement import read, read_expression
from ledin.sums.limits import MAX_STATES
from ledin.tables import cell_text
from ledin.tables.schema import IDENTITIES, Row, StoredTable


@dataclass(frozen=True)
class StoredIdentity:
    id: str
    sum: Expression
    closed_form: Expression
    conditions: list[str]
    new: list[KnownSequence]
    scope: Scope
    oeis: str
    name: str


def cell(row: Row, column: str) -> str:
    return IDENTITIES.cell(row, column)


def named_sequences(row: Row, table: StoredTable = IDENTITIES) -> dict[str, str]:
    """From each symbol to the id of its sequence."""
    return dict(pair.partition("=")[::2] for pair in table.cell(row, "sequences").split())


def symbols_text(used: Iterable[KnownSequence], scope: Scope) -> str:
    """The cell `sequences`, for those that are the catalog's."""
    ids = {symbol: name for name, symbol in scope.symbols.items()}
    return " ".join(
        f"{w.symbol}={ids[w.symbol]}" for w in used if w.symbol in ids and w is scope.sequences[w.symbol]
    )


def known_sequences(symbols: Mapping[str, str], sequences: Mapping[str, catalog.NamedSequence]) -> Scope:
    for name in symbols.values():
        if name not in sequences:
            raise InputError(f"the sequence {quoted(name)} is not in the table of sequences")
    return _scope(tuple((symbol, sequences[name]) for symbol, name in symbols.items()))


@memoised(512)
def _scope(named: tuple[tuple[str, catalog.NamedSequence], ...]) -> Scope:
    """Rows about the same sequences share one, and with it all that was worked out for it."""
    return Scope(GENERAL | {symbol: from_catalog(w, symbol) for symbol, w in named}, {}, is_stored=True)


def summed_sequences(row: Row) -> list[str]:
    """The ids of those in the sum. The closed form may use others."""
    words = cell(row, "sum").translate(str.maketrans("()*/^+-,", " " * 8)).split()
    return [name for symbol, name in named_sequences(row).items() if symbol in words]


def closed_form_of(row: Row, sequences: Mapping[str, catalog.NamedSequence]) -> Expression:
    return _expression(row, "closed_form", _scope_of(row, sequences)[0])


def _scope_of(row: Row, sequences: Mapping[str, catalog.NamedSequence]) -> tuple[Scope, list[KnownSequence]]:
    """With the sequences that the row itself defines."""
    known = known_sequences(named_sequences(row), sequences)
    new = list(map(_defined, json_list(cell(row, "definitions"), "definitions")))
    if clash := next((w for w in new if w.symbol in known.sequences and w.symbol not in "uv"), None):
        raise InputError(f"{clash.symbol} is defined twice")
    return Scope({**known.sequences, **{w.symbol: w for w in new}}, {}) if new else known, new


def parse_identity(row: Row, sequences: Mapping[str, catalog.NamedSequence]) -> StoredIdentity:
    scope, new = _scope_of(row, sequences)
    sides = [_expression(row, column, scope) for column in ("sum", "closed_form")]
    conditions, name = (
        list(map(str, json_list(cell(row, "conditions"), "conditions"))),
        cell_text.unguarded(cell(row, "name")),
    )
    return StoredIdentity(row[0], sides[0], sides[1], conditions, new, scope, cell(row, "oeis"), name)


def _expression(row: Row, column: str, scope: Scope) -> Expression:
    text = cell(row, column)
    try:
        return _formula(text, scope)
    except InputError as error:
        cause = cell_text.damage(text) or f"cannot be read: {error}"
        raise InputError(f"{column} {cause.splitlines()[0]}") from error


@memoised(4096)
def _formula(text: str, scope: Scope) -> Expression:
    """A build reads each for the page of its sequence, for that of its identities, and for its proof."""
    return read_expression(unguarded_formula(text), scope)


def json_list(text: str, column: str) -> list[object]:
    try:
        found = json.loads(text)
    except (ValueError, RecursionError):
        found = None
    if not isinstance(found, list):
        raise InputError(f"{column} is not a JSON list")
    return found


def _defined(entry: object) -> KnownSequence:
    match entry:
        case {"symbol": str(symbol), "coefficients": [*c], "initial": [*start]} if (
            0 < len(c) == len(start) <= MAX_STATES
        ):
            coefficients, initial = (tuple(_scalar(str(text)) for text in run) for run in (c, start))
            if coefficients[-1]:
                return KnownSequence(symbol, coefficients, initial)
    raise InputError(
        "a definition needs a symbol, coefficients that do not end in 0, and as many initial terms"
    )


@memoised(1024)
def _scalar(text: str) -> Scalar:
    try:
        return Evaluator(Scope({}, {}), max_bits=10**6).value(read_expression(text, Scope({}, {})), {})
    except ArithmeticError as error:
        raise InputError(f"{quoted(text)} in a definition is not a number") from error


def stored_range(conditions: Iterable[str]) -> Range:
    """The range that the inequalities among a row's conditions give."""
    return _range_of(tuple(text for text in conditions if re.search(" [<>]= ", text)))


@memoised(64)
def _range_of(inequalities: tuple[str, ...]) -> Range:
    return range_of(read(", ".join(["0", *inequalities]), Scope({}, {})).stated) if inequalities else Range()


def used_by(
    rows: Iterable[Row], sequences: Mapping[str, catalog.NamedSequence], table: StoredTable = IDENTITIES
) -> dict[str, catalog.NamedSequence]:
    return {name: sequences[name] for row in rows for name in named_sequences(row, table).values()}


def batches_of(
    table: StoredTable, rows: Iterable[Row], sequences: Mapping[str, catalog.NamedSequence], size: int
) -> Iterator[tuple[list[Row], dict[str, catalog.NamedSequence]]]:
    """A few rows at a time, with their sequences. A new sequence changes none of the other batches."""
    groups: dict[str, list[Row]] = {}
    for row in rows:
        groups.setdefault(next(iter(named_sequences(row, table).values()), ""), []).append(row)
    for batch in (own[i : i + size] for own in groups.values() for i in range(0, len(own), size)):
        yield batch, used_by(batch, sequences, table)
