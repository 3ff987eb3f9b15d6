"""Opens text that people have saved, in whichever Unicode encoding the file shows."""

import codecs
from pathlib import Path
from typing import TextIO

from ledin.errors import InputError

NOT_UNICODE = "is not UTF-8 or UTF-16 text; save it as UTF-8"


def open_text(path: Path) -> TextIO:
    """Lines end in a plain newline. Reading raises UnicodeError on a legacy code page: no guess is safe."""
    with path.open("rb") as file:
        return path.open(encoding=_encoding(file.read(4)))


def decoded(data: bytes, name: str) -> str:
    try:
        return data.decode(_encoding(data[:4]))
    except UnicodeError as error:
        raise InputError(f"{name} {NOT_UNICODE}") from error


def _encoding(start: bytes) -> str:
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if 0 in start[:2]:  # UTF-16 without a mark, as our files begin with an ASCII character
        return "utf-16-le" if start[0] else "utf-16-be"
    return "utf-8-sig"
