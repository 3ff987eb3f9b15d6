"""Typed access to one table of a catalog. Problems are collected, so that all can be reported at once."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from flint import fmpq, fmpz

from ledin.algebra.numbers.gaussian import Gaussian
from ledin.algebra.numbers.typed import parse_integer, parse_number
from ledin.errors import InputError, nearest, quoted
from ledin.sums.limits import check_m

Value = TypeVar("Value")
Default = TypeVar("Default")
MAX_LABEL = 100


class Fields:
    """A table whose keys are matched in any letter case."""

    def __init__(self, raw: object, place: str, keys: str, problems: list[str]) -> None:
        """Take the values of the known `keys`, and report each key that is unknown or given twice."""
        self.place = place
        self.problems = problems
        self.values: dict[str, object] = {}
        self._excused: set[str] = set()  # keys that are missing for a cause that has been reported
        known = keys.split()
        if not isinstance(raw, dict):
            self._excused.update(known)
            self.report(f"must be a table with the keys {', '.join(known)}")
            return
        for typed, value in raw.items():
            key = typed.strip().casefold()
            if key in self.values:
                self.report(f"the key {key!r} is given twice")
            elif key in known:
                self.values[key] = value
            else:
                self._report_unknown(typed, known)

    def _report_unknown(self, typed: str, known: list[str]) -> None:
        near = nearest(typed.strip().casefold(), known)
        self._excused.update(near)
        advice = f"did you mean {near[0]!r}?" if near else f"the keys are {', '.join(known)}"
        self.report(f"unknown key {quoted(typed)}; {advice}")

    def report(self, cause: str) -> None:
        self.problems.append(f"{self.place}: {cause}")

    @contextmanager
    def reporting(self, prefix: str = "") -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.report(f"{prefix}{error}".replace("with --let", "in a [[sequence]] table"))

    def get(self, key: str, convert: Callable[[object], Value], default: Default) -> Value | Default:
        """The converted value; the default when it is absent or wrong."""
        if key in self.values:
            with self.reporting(f"{key}: "):
                return convert(self.values[key])
        return default

    def need(self, key: str, convert: Callable[[object], Value]) -> Value | None:
        if key not in self.values:
            self.missing(key, f"the key {key!r} is missing")
        return self.get(key, convert, None)

    def missing(self, key: str, cause: str) -> None:
        """Report an absent key, unless a misspelling of it has been reported."""
        if key not in self._excused:
            self.report(cause)

    def drop_blank(self, *keys: str) -> None:
        """A label left blank is one not given."""
        for key in keys:
            if self.values.get(key) == "":
                del self.values[key]

    def table(self, key: str, keys: str, place: str) -> "Fields":
        return Fields(self.values.get(key, {}), f"{self.place}: {place}", keys, self.problems)


def number_text(value: object) -> str:
    if isinstance(value, bool) or not isinstance(value, int | str):
        raise InputError("must be a number")
    return value if isinstance(value, str) else str(fmpz(value))


def rational(value: object) -> fmpq:
    number = parse_number(number_text(value))
    if isinstance(number, Gaussian):
        raise InputError(
            "sequences hold rational numbers; a [[family]], `ledin table`, `form` and `sum` take complex ones"
        )
    return number


def integer(value: object) -> int:
    return parse_integer(number_text(value))


def degree(limit: int) -> Callable[[object], int]:
    def convert(value: object) -> int:
        check_m(integer(value), limit)
        return integer(value)

    return convert


def span(limit: int) -> Callable[[object], range]:
    def convert(value: object) -> range:
        ends = re.split(r"\.\.|…", number_text(value)) if isinstance(value, int | str) else []
        if len(ends) not in (1, 2) or not all(end.strip() for end in ends):
            raise InputError('must be a range such as "-5..5"')
        low, high = parse_integer(ends[0]), parse_integer(ends[-1])
        if low > high:
            raise InputError(f"the range {low}..{high} runs backwards")
        if max(-low, high) > limit:
            raise InputError(f"the range {low}..{high} is past the limit of {-limit}..{limit}")
        return range(low, high + 1)

    return convert


def label(value: object, limit: int = MAX_LABEL) -> str:
    if not isinstance(value, str) or not value.strip():
        raise InputError("must be text in quotes, and not empty")
    text = " ".join(value.split())
    if any(unicodedata.category(c) == "Cc" or c in "\ufffe\uffff" for c in text):
        raise InputError("must not hold control characters")
    if len(text) > limit:
        raise InputError(f"is past the limit of {limit} characters")
    return text


def several(convert: Callable[[object], Value], limit: int) -> Callable[[object], tuple[Value, ...]]:
    def convert_all(value: object) -> tuple[Value, ...]:
        if not isinstance(value, list):
            raise InputError("must be a list in square brackets")
        if len(value) > limit:
            raise InputError(f"has {len(value):,} entries, past the limit of {limit:,}")
        return tuple(map(convert, value))

    return convert_all


def listed(top: Fields, key: str, limit: int) -> tuple[object, ...]:
    if isinstance(top.values.get(key), dict):
        top.report(f"write [[{key}]] with two pairs of brackets")
        return ()
    return top.get(key, several(lambda raw: raw, limit), ())
