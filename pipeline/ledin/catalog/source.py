"""A catalog file as nested tables, read the way people really save and type it."""

import re
import tomllib
import unicodedata
from pathlib import Path

from ledin.algebra.numbers.typed import MINUS_SIGNS
from ledin.errors import InputError
from ledin.textfile import NOT_UNICODE, open_text

MAX_BYTES = 1_000_000

_STRING_OR_COMMENT = re.compile(
    r'("""(?:[^\\]|\\.)*?"{3,5}' r"|'''.*?'{3,5}" r'|"(?:[^"\\\n]|\\.)*"' r"|'[^'\n]*'|#[^\n]*)", re.DOTALL
)
_TYPOGRAPHY = MINUS_SIGNS | str.maketrans({"\u00a0": " ", "\u202f": " ", "\u2009": " ", "\ufeff": " "})


def read_source(path: Path) -> dict[str, object]:
    """Return the file's tables. Decimals stay the text that was typed, so they never pass through a float."""
    text = _with_plain_signs(_text_of(path))
    try:
        return tomllib.loads(text, parse_float=lambda typed: typed.replace("_", ""))
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path}: is not valid TOML: {error}{_hint(text, str(error))}") from error
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: has a number or a nesting far past every limit") from error


def _text_of(path: Path) -> str:
    try:
        with open_text(path) as file:
            text = unicodedata.normalize("NFC", file.read(MAX_BYTES + 1))
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from error
    except UnicodeError as error:
        raise InputError(f"{path}: {NOT_UNICODE}") from error
    if len(text) > MAX_BYTES:
        raise InputError(f"{path}: is past the limit of {MAX_BYTES:,} characters")
    return text


def _with_plain_signs(text: str) -> str:
    """Replace a word processor's minus signs and spaces, except within strings and comments."""
    pieces = _STRING_OR_COMMENT.split(text)  # what is outside them, and they themselves, in turn
    pieces[::2] = [piece.translate(_TYPOGRAPHY) for piece in pieces[::2]]
    return "".join(pieces)


def _hint(text: str, message: str) -> str:
    place = re.search(r"at line (\d+)", message)
    line = text.split("\n")[int(place[1]) - 1] if place else ""
    if re.search("[“”‘’„]", line):
        return '; use straight quotes, as in "text"'
    if re.search(r"\d(/|\.\.)-?\d", line):
        return '; a fraction or a range needs quotes, as in "2/3" or "-5..5"'
    return ""
