"""What the page table/ asks of the package: a table as HTML, or one of its downloads."""

import base64
import io
from collections.abc import Iterable
from typing import Any

from ledin.algebra.recurrences.recurrence import NamedSequence
from ledin.api.options import table_of
from ledin.api.sequences import Sequence
from ledin.api.table import Table, stream
from ledin.catalog import Catalog, Entry
from ledin.errors import BuildError, InputError
from ledin.printed.formats import FORMATS, Style

MAX_BYTES = 50_000_000
_SHOWN_BYTES = 400_000  # as CSV; its markup is ten times that
_LISTS = ("recurrence", "initial")
_STYLE = ("format", "layout", "standalone", "label", "tabular")


def table_reply(request: dict[str, Any], known: Iterable[NamedSequence]) -> dict[str, object]:
    """Return the table of `request["table"]`, whose options are named as in `ledin.table`.

    With `download` it is the file in that format, in Base64. With `is_narrow`, a row's parts are stacked.
    """
    options = dict(request["table"])
    style = {key: options.pop(key) for key in _STYLE if key in options}
    try:
        _check(style)
        made = _table(options, known)
        if format := request.get("download"):
            return {"file": _file(made, _style_for(format, style))}
        if made._bytes > _SHOWN_BYTES:
            return {"html": ""}
        is_stacked = request.get("is_narrow") and not (options.get("coefficients") or options.get("columns"))
        return {"html": made.export("html", layout=style.get("layout", "stacked" if is_stacked else None))}
    except (InputError, BuildError) as error:
        return {"error": str(error)}


def _check(style: dict[str, Any]) -> None:
    """Refuse what the command would. There, an option of LaTeX chooses that format."""
    wants_latex = style.keys() & {"standalone", "label", "tabular"}
    Style(**{"format": "latex" if wants_latex else "text", **style})


def _table(options: dict[str, Any], known: Iterable[NamedSequence]) -> Table:
    catalog = Catalog(tuple(Entry(one, 0, (), ()) for one in known), {}, None, None)
    found = map(catalog.find, options.pop("sequences", ()))
    sequences = [Sequence(one.w, one.symbol, one.id, one.name) for one in found]
    lists = {key: options.pop(key).split(",") for key in _LISTS if key in options}
    made = table_of(sequences, **lists, **options)
    if made._bytes > MAX_BYTES:
        raise InputError(
            f"this table needs about {made._bytes / 1e6:,.0f} MB, past the limit of {MAX_BYTES // 10**6} MB "
            "in a browser; the command below makes it"
        )
    return made


def _style_for(format: str, style: dict[str, Any]) -> Style:
    """Return the format with those of the options that it takes."""
    if format == "latex":
        return Style(format, **{key: value for key, value in style.items() if key != "format"})
    return Style(format, style.get("layout") if FORMATS[format].is_for_people else None)


def _file(made: Table, style: Style) -> str:
    stream(made, style, file := io.BytesIO(), is_watched=True)
    return base64.b64encode(file.getvalue()).decode()
