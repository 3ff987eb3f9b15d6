"""Opens text that people have saved, in whichever Unicode encoding the file shows."""

import codecs
from pathlib import Path
from typing import TextIO

NOT_UNICODE = "is not UTF-8 or UTF-16 text; save it as UTF-8"


def open_text(path: Path) -> TextIO:
    """Lines end in a plain newline. Reading raises UnicodeError on a legacy code page: no guess is safe."""
    with path.open("rb") as file:
        start = file.read(4)
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif 0 in start[:2]:  # UTF-16 without a mark, as our files begin with an ASCII character
        encoding = "utf-16-le" if start[0] else "utf-16-be"
    else:
        encoding = "utf-8-sig"
    return path.open(encoding=encoding)
