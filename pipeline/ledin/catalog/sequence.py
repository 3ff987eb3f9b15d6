"""The labels and the recurrence of one [[sequence]] entry."""

import re

from ledin.algebra.numbers.exact import ZERO, real
from ledin.algebra.recurrences.recurrence import NamedSequence, Recurrence
from ledin.catalog.fields import Fields, label, rational, several
from ledin.errors import InputError, quoted
from ledin.sums.limits import MAX_ORDER

# p and q are plain text in the tables, so a CSV reader takes them for numbers, and must not round them.
MAX_PQ_DIGITS = 15

_SAFE_ID = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]{0,63}")
# Device names of Windows, the name of a folder's own page, and what a CSV reader would not keep as text.
_RESERVED_ID = re.compile(
    r"con|prn|aux|nul|(com|lpt)\d|index|na|nan|null|none|true|false|inf|[\d-]+(e-?\d+)?"
)


def read_sequence(fields: Fields) -> NamedSequence | None:
    """None when a problem has been reported that leaves no sequence."""
    fields.drop_blank("name", "symbol", "oeis")
    identifier = fields.need("id", safe_id)
    name = fields.get("name", label, identifier or "")
    aliases = fields.get("aliases", several(label, 20), ())
    symbol = fields.get("symbol", lambda value: label(value, 30), "w")
    oeis = fields.get("oeis", a_number, "")
    w = _recurrence(fields)
    return NamedSequence(identifier, name, aliases, symbol, oeis, w) if identifier and w else None


def safe_id(value: object) -> str:
    text = label(value)
    if not _SAFE_ID.fullmatch(text):
        raise InputError(
            f"{quoted(text)} is not a safe file name: use up to 64 letters a-z, digits, '-' and '_', "
            "and start with a letter or a digit"
        )
    if _RESERVED_ID.fullmatch(text.lower()):
        raise InputError(f"{text!r} is not a safe file name or CSV value, as it has a meaning of its own")
    return text


def a_number(value: object) -> str:
    text = label(value).upper()
    if not re.fullmatch("A[0-9]{6,7}", text):
        raise InputError(f"{quoted(text)} is not an A-number such as A000045")
    return text


def _recurrence(fields: Fields) -> Recurrence | None:
    """Return the recurrence of an entry, or None after a problem has been reported."""
    given = {"horadam", "recurrence"} & fields.values.keys()
    if len(given) != 1:
        fields.missing("" if given else "horadam", "needs either 'horadam' or 'recurrence', and not both")
        return None
    w = None
    with fields.reporting():
        w = _horadam(fields) if "horadam" in given else _of_any_order(fields)
        if w and w.is_horadam:
            check_pq(w)
    return w


def _horadam(fields: Fields) -> Recurrence | None:
    table = fields.table("horadam", "a b p q", "horadam")
    a, b, p, q = (table.need(key, rational) for key in "abpq")
    if a is None or b is None or p is None or q is None:
        return None
    return Recurrence.horadam(a, b, p, q)


def _of_any_order(fields: Fields) -> Recurrence | None:
    table = fields.table("recurrence", "coefficients initial constant", "recurrence")
    coefficients = table.need("coefficients", several(rational, MAX_ORDER))
    initial = table.need("initial", several(rational, MAX_ORDER))
    constant = table.get("constant", rational, ZERO)
    if coefficients is None or initial is None:
        return None
    return Recurrence(coefficients, initial, constant)


def check_pq(w: Recurrence) -> None:
    if max(max(abs(value.p), value.q) for value in map(real, w.pq)) >= 10**MAX_PQ_DIGITS:
        raise InputError(f"p or q is past the limit of {MAX_PQ_DIGITS} digits for a table")
