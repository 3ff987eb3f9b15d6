"""One cell as a value. A computed number must have its stored spelling, and damage is named as such."""

import re
from collections.abc import Mapping

from flint import fmpq, fmpz

from ledin.algebra.numbers.typed import MINUS_SIGNS
from ledin.errors import InputError, quoted
from ledin.printed.columns import Column

_RATIO = re.compile(r"(0|-?[1-9][0-9]*)/([1-9][0-9]*)")
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,8}")
# Three zeros after the mark may be a thousand.
_WHOLE = re.compile(r"([-+]?[0-9]{1,15})(?:[.,](?!000$)0+)?")
_DATE = re.compile(
    r"\d{1,4}([-/.] ?)\d{1,2}\1\d{1,4}\.?([ T].*)?|0\d/\d+|\d+/0\d"
    r"|\d{1,4}[-/. ]+[^\W\d]{3,}\.?([-/. ]+\d+)?|[^\W\d]{3,}\.?[-/. ]+\d{1,4}(,? \d+)?|\d+月\d+日"
)
_ROUNDED = re.compile(
    r"[-+]?(\d*[.,]\d+(e[-+]?\d+)?|\d+e[-+]?\d+|\d{15,}0|inf)|#[A-Z]+[!?]|#+", re.IGNORECASE
)
_ADVICE = "use the original file, or import its columns as text"
# A spreadsheet would run a label that starts with one of these. An apostrophe before it keeps it text.
_NEEDS_GUARD = ("=", "+", "-", "@", "'")


def tidied(column: Column, text: str, ids: Mapping[str, str]) -> str:
    """A key or a small number without what a spreadsheet or a typist adds: capitals, a plus, a final .0."""
    if column.kind in ("integer", "plain", "formula"):
        whole = _WHOLE.fullmatch(text.translate(MINUS_SIGNS))
        return str(int(whole[1])) if whole else text
    if column.name == "sequence":
        return ids.get(text.casefold(), text)
    if column.name in ("identity", "statement"):
        return text

    if column.name == "series":
        return re.sub(r"(?<=sequence=)\S+", lambda match: ids.get(match[0], match[0]), text.lower())
    return text.upper() if column.name == "part" else text.lower()


def ratio(text: str) -> fmpq:
    """Read a number in its stored spelling, such as -50/1. Raises InputError for any other spelling."""
    match = _RATIO.fullmatch(text)
    if not match:
        raise InputError(f"{quoted(text)} {damage(text) or _why_no_ratio(text)}")
    if match[2] == "1":
        return fmpq(fmpz(match[1]))
    denominator = fmpz(match[2])
    value = fmpq(fmpz(match[1]), denominator)
    if value.q != denominator:
        raise InputError(f"{quoted(text)} is not in lowest terms")
    return value


def _why_no_ratio(text: str) -> str:
    if re.fullmatch(r"-?\d+", text):
        return f"has lost its slash, as when a spreadsheet rounds; {_ADVICE}"
    return "is not written as numerator/denominator"


def plain(text: str) -> fmpq:
    if "/" not in text and _RATIO.fullmatch(text + "/1"):
        return fmpq(fmpz(text))
    return ratio(text)


def integer(text: str) -> int:
    if not _INTEGER.fullmatch(text):
        raise InputError(f"{quoted(text)} is not a plain integer")
    return int(text)


def damage(text: str) -> str:
    """What a spreadsheet seems to have done to this cell, or nothing."""
    if _DATE.fullmatch(text):
        return f"looks like a value that a spreadsheet turned into a date; {_ADVICE}"
    return f"looks like a value that a spreadsheet rounded; {_ADVICE}" if _ROUNDED.fullmatch(text) else ""


def guarded(label: str) -> str:
    return "'" + label if label.startswith(_NEEDS_GUARD) else label


def unguarded(text: str) -> str:
    return text.removeprefix("'")
