"""Reads a run of terms: with commas, spaces or brackets, one to a line, or as an OEIS b-file."""

import re
import unicodedata
from itertools import pairwise
from typing import NamedTuple

from flint import fmpq, fmpz

from ledin.algebra.numbers.typed import MINUS_SIGNS
from ledin.errors import InputError, LimitError
from ledin.questions.reading.source import Source

MAX_TERMS = 20_000
MAX_CHARACTERS = 20_000_000

_NUMBER = re.compile(r"([+-]?)([0-9]+)(?:\.([0-9]+)(?![0-9.]*\.[0-9])| ?/ ?([0-9]+))?(?![0-9])")
_GAP = re.compile(r"[\s\ufeff]*([,;]?)\s*")
_OPENING = re.compile(r"[\s\ufeff$\"']*(?:\\?[\[({]\s*)*")
_CLOSING = re.compile(r"(?:[\s,;\])}$\"'.…]|\\[lc]?dots|\\})*\Z")
_B_LINE = re.compile(r'[\s"]*(-?[0-9]{1,9})"?(?:[ \t]*[,;|][ \t]*|[ \t]+)"?(-?[0-9]+)[\s",;|]*')


class Terms(NamedTuple):
    values: list[fmpq]
    offset: int | None = None  # from a b-file


def read_terms(typed: str) -> Terms:
    """
    >>> read_terms("[1, −1/2, 0.25, ...]").values
    [1, -1/2, 1/4]
    """
    if len(typed) > MAX_CHARACTERS:
        raise LimitError(f"the terms are past the limit of {MAX_CHARACTERS:,} characters")
    text = typed if typed.isascii() else "".join(map(_plain, typed))
    text = re.sub(r"#[^\r\n]*", lambda comment: " " * len(comment[0]), text)
    text = _without_a_header(text)
    return _b_file(text) or Terms(_listed(Source(typed, text, range(len(text)))))


def looks_like_terms(text: str) -> bool:
    """Whether a text is more likely a run of terms than a formula."""
    bare = re.sub(r"(?m)#.*|\\[lc]?dots", "", text)
    return (
        not re.search("[A-Za-z=^*]", bare) and len(re.findall(r"\d(?:\s*[,;]\s*|\s+)[-−+]?(?=\d)", bare)) > 1
    )


def _plain(c: str) -> str:
    if unicodedata.category(c) == "Cf":
        return " "
    return unicodedata.normalize("NFKC", c) if "！" <= c <= "～" else c.translate(MINUS_SIGNS)


def _b_file(text: str) -> Terms | None:
    """Two or more lines, each an index and a term, perhaps as a table with a header.

    Indices that skip are an error, and not more terms.
    """
    rows = [line for line in text.splitlines() if re.search(r"[^\s,;|\"]", line)]
    lines = [_B_LINE.fullmatch(line) for line in rows]
    pairs = [(int(line[1]), line[2]) for line in lines if line]
    rising = sum(b[0] == a[0] + 1 for a, b in pairwise(pairs))
    falling = sum(b[0] == a[0] - 1 for a, b in pairwise(pairs))
    if len(pairs) < 2 or 2 * rising < len(lines) - 1:
        if len(pairs) > 3 and (
            2 * falling >= len(lines) - 1
            or sorted(i for i, _ in pairs) == list(range(min(pairs)[0], max(pairs)[0] + 1))
        ):
            raise InputError(
                "this looks like a b-file whose indices are out of order: sort it by its first column"
            )
        _refuse_columns(rows)
        return None
    if len(pairs) < len(lines):
        raise InputError(f"in this b-file, entry {lines.index(None) + 1} is not an index and a whole number")
    if wrong := next((i for i, (index, _) in enumerate(pairs) if index != pairs[0][0] + i), None):
        raise InputError(f"in this b-file, the index {pairs[wrong][0]} follows {pairs[wrong - 1][0]}")
    check_count(len(pairs))
    return Terms([fmpq(fmpz(term)) for _, term in pairs], pairs[0][0])


def _refuse_columns(rows: list[str]) -> None:
    """Where one column counts the rows, they are a table and no list."""
    table = [re.findall(r"[^\s,;|\"]+", row) for row in rows]
    if len(table) > 3 and len(set(map(len, table))) == 1 and len(table[0]) > 1:
        for place, column in enumerate(zip(*table, strict=True), 1):
            whole = [
                int(match[0]) for cell in column if (match := re.match(r"-?[0-9]{1,9}(?=(?:\.0+)?$)", cell))
            ]
            if len(whole) == len(table) and all(b == a + 1 for a, b in pairwise(whole)):
                raise InputError(
                    f"this looks like a table whose column {place} is the index: give two columns, "
                    "the index and then a whole number, or the terms alone"
                )


def _without_a_header(text: str) -> str:
    """Lines of words above the numbers, such as "n,a(n)", are blanked. So is a spreadsheet's sep=;."""
    if header := re.match(
        r"(?:(?![^\r\n]*\d[\s,;|\"]+-?\d)[^\r\n]*[A-Za-z][^\r\n]*[\r\n]+|[\s,;|\"]*[\r\n]){1,5}(?=\W*\d)",
        text[:2000],
    ):
        return (
            " " * (header.end() - 1) + text[header.end() - 1 :]
            if re.search("[A-Za-z]", header[0]) and not re.search(r"(?m)^\W*\d", header[0])
            else text
        )
    return text


def _listed(source: Source) -> list[fmpq]:
    text, values, tight, loose = source.text, list[fmpq](), list[tuple[int, int]](), False
    place = _end(_OPENING, text, 0)
    while not _CLOSING.match(text, place):
        if values:
            end = _end(_GAP, text, place)
            if end == place:
                raise source.error(place, "expected a comma or a space after the term")
            is_tight = text[place:end] == ","
            place, loose = end, loose or not is_tight
        if not (match := _NUMBER.match(text, place)):
            raise source.error(place, "expected a term such as 3, -2/3 or 0.5")
        sign, whole, decimals, below = match.groups("")
        if values and is_tight:
            tight.append((place, len(whole)))
        if (len(whole) > 1 and whole[0] == "0") or (below and not fmpz(below)):
            raise source.error(
                place, "a term divides by zero" if below else "a term starts with 0: write 1000 for 1,000"
            )
        value = fmpq(fmpz(whole + decimals), fmpz(below) if below else fmpz(10) ** len(decimals))
        values.append(-value if sign == "-" else value)
        check_count(len(values))
        place = match.end()
    if loose and tight and all(digits == 3 for _, digits in tight) and 2 * len(tight) < len(values):
        raise source.error(
            tight[0][0] - 1, "this comma has two readings: leave it out within a number, or add a space"
        )
    return values


def _end(pattern: re.Pattern[str], text: str, place: int) -> int:
    return match.end() if (match := pattern.match(text, place)) else place


def check_count(count: int) -> None:
    if count > MAX_TERMS:
        raise LimitError(f"the terms are past the limit of {MAX_TERMS:,}")
