"""A workbook in which every cell is text, and none can be a formula.

Such a file needs only a few parts of Office Open XML (ECMA-376), and they are written here. A library takes a
call for each cell, which made the site's workbook a third of all the work in a build.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from itertools import chain, islice, product
from pathlib import Path
from string import ascii_uppercase
from typing import IO, NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile

from ledin.caches import memoised
from ledin.printed.columns import Column

CELL_CHARACTERS = 32_767

_SHEET_ROWS = 1_048_575  # below the header
_ROWS_IN_A_WRITE = 200
_TEXT, _BOLD = 1, 2  # the styles
_NARROW, _WIDE = 9, 25  # the widths of columns, in characters
_LIKE_AN_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")  # the format spells any character like _x0041_
_HOST = "http://schemas.openxmlformats.org"
_MAIN = f"{_HOST}/spreadsheetml/2006/main"
_RELATED = f"{_HOST}/officeDocument/2006/relationships"
_MEDIA = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_STYLES = f"""<styleSheet xmlns="{_MAIN}">
<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>\
<font><b/><sz val="11"/><name val="Calibri"/></font></fonts>
<fills count="2"><fill><patternFill patternType="none"/></fill>\
<fill><patternFill patternType="gray125"/></fill></fills>
<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
<cellXfs count="3">
<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>
<xf numFmtId="49" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>
<xf numFmtId="49" fontId="1" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"/>
</cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>
</styleSheet>
"""
_FROZEN_HEADER = (
    '<sheetViews><sheetView workbookViewId="0">'
    '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>'
)


class Sheet(NamedTuple):
    name: str  # one of ours, which needs no escaping
    columns: Sequence[Column]
    rows: Iterable[Sequence[str]]  # no cell may pass CELL_CHARACTERS


def write_workbook(target: Path | IO[bytes], sheets: Iterable[Sheet]) -> None:
    """Write the sheets. One without rows is left out, and one with too many goes on in another."""
    names: list[str] = []
    with ZipFile(target, "w", ZIP_DEFLATED, compresslevel=1) as book:
        for sheet in sheets:
            rows = iter(sheet.rows)
            for part, first in enumerate(rows, 1):
                names.append(f"{sheet.name} {part}" if part > 1 else sheet.name)
                body = chain([first], islice(rows, _SHEET_ROWS - 1))
                _write(book, f"xl/worksheets/sheet{len(names)}.xml", _worksheet(sheet.columns, body))
        _write(book, "[Content_Types].xml", _content_types(names))
        _write(book, "_rels/.rels", _relations([("officeDocument", "xl/workbook.xml")]))
        _write(book, "xl/workbook.xml", _list_of_sheets(names))
        targets = [("worksheet", f"worksheets/sheet{i}.xml") for i in range(1, len(names) + 1)]
        _write(book, "xl/_rels/workbook.xml.rels", _relations([*targets, ("styles", "styles.xml")]))
        _write(book, "xl/styles.xml", [_STYLES])


def _write(book: ZipFile, name: str, pieces: Iterable[str]) -> None:
    """Write one member. As it is opened by its name it is dated 1980, so builds agree."""
    rest = iter(pieces)
    with book.open(name, "w") as file:
        while text := "".join(islice(rest, _ROWS_IN_A_WRITE)):
            file.write(text.encode())


def _worksheet(columns: Sequence[Column], rows: Iterable[Sequence[str]]) -> Iterator[str]:
    yield f'<worksheet xmlns="{_MAIN}">\n{_FROZEN_HEADER}\n<cols>\n'
    for i, column in enumerate(columns, 1):
        width = _NARROW if column.kind in ("integer", "plain") else _WIDE
        yield f'<col min="{i}" max="{i}" width="{width}" style="{_TEXT}" customWidth="1"/>\n'
    yield "</cols>\n<sheetData>\n"
    yield _row(1, [column.name for column in columns], _BOLD)
    for number, row in enumerate(rows, 2):
        yield _row(number, row, _TEXT)
    yield "</sheetData></worksheet>"


def _row(number: int, row: Sequence[str], style: int) -> str:
    """Return a row as XML. Its cells are escaped in one go, which is several times as quick as one by one."""
    text = escape("\0".join(row), quote=False)
    if "_x" in text:
        text = _LIKE_AN_ESCAPE.sub("_x005F_", text)
    return _row_template(len(row), style).replace("#", str(number)) % tuple(text.split("\0"))


@memoised(None)
def _row_template(width: int, style: int) -> str:
    """Return a row with # for its number, and %s for each cell."""
    letters = chain(ascii_uppercase, map("".join, product(ascii_uppercase, repeat=2)))
    cells = (f'<c r="{column}#" s="{style}" t="inlineStr"><is><t>%s</t></is></c>' for column in letters)
    return f'<row r="#">{"".join(islice(cells, width))}</row>'


def _content_types(names: list[str]) -> Iterator[str]:
    yield f'<Types xmlns="{_HOST}/package/2006/content-types">\n'
    relationships = "application/vnd.openxmlformats-package.relationships+xml"
    yield f'<Default Extension="rels" ContentType="{relationships}"/>\n'
    yield '<Default Extension="xml" ContentType="application/xml"/>\n'
    yield f'<Override PartName="/xl/workbook.xml" ContentType="{_MEDIA}.sheet.main+xml"/>\n'
    yield f'<Override PartName="/xl/styles.xml" ContentType="{_MEDIA}.styles+xml"/>\n'
    for i in range(1, len(names) + 1):
        yield f'<Override PartName="/xl/worksheets/sheet{i}.xml" ContentType="{_MEDIA}.worksheet+xml"/>\n'
    yield "</Types>\n"


def _relations(targets: list[tuple[str, str]]) -> Iterator[str]:
    yield f'<Relationships xmlns="{_HOST}/package/2006/relationships">\n'
    for i, (kind, target) in enumerate(targets, 1):
        yield f'<Relationship Id="rId{i}" Type="{_RELATED}/{kind}" Target="{target}"/>\n'
    yield "</Relationships>\n"


def _list_of_sheets(names: list[str]) -> Iterator[str]:
    yield f'<workbook xmlns="{_MAIN}" xmlns:r="{_RELATED}"><bookViews><workbookView/></bookViews><sheets>\n'
    for i, name in enumerate(names, 1):
        yield f'<sheet name="{name}" sheetId="{i}" r:id="rId{i}"/>\n'
    yield "</sheets></workbook>\n"
