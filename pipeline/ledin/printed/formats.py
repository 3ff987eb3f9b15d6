"""The formats of a table, each by its name and by the endings of its files."""

from collections.abc import Iterator
from pathlib import Path
from typing import IO

from ledin.errors import InputError, quoted
from ledin.printed import records
from ledin.printed.latex import as_latex_table
from ledin.printed.model import PrintedTable
from ledin.printed.text import as_markdown, as_plain_text

ENDINGS = {
    "text": (".txt",),
    "latex": (".tex",),
    "markdown": (".md", ".markdown"),
    "csv": (".csv",),
    "json": (".json",),
    "parquet": (".parquet",),
}
WIDTH = 80  # of text that goes to no terminal


def format_of(path: Path) -> str:
    for name, endings in ENDINGS.items():
        if path.suffix.lower() in endings:
            return name
    known = ", ".join(endings[0] for endings in ENDINGS.values())
    raise InputError(
        f"the ending of {quoted(path.name)} names no format; use one of {known}, or give --format"
    )


def check_format(format: str, standalone: bool) -> None:
    if format not in ENDINGS:
        raise InputError(f"unknown format {quoted(format)}; the formats are {', '.join(ENDINGS)}")
    if standalone and format != "latex":
        raise InputError(f"only LaTeX can be a standalone document, and the format is {format}")


def write_table(
    table: PrintedTable, format: str, file: IO[bytes], standalone: bool = False, width: int = WIDTH
) -> None:
    """Row by row, so that a large table is never held whole. Text is UTF-8."""
    if format == "parquet":
        records.write_parquet(table, file)
        return
    chunks: dict[str, Iterator[bytes]] = {
        "text": map(str.encode, as_plain_text(table, width)),
        "latex": map(str.encode, as_latex_table(table, standalone)),
        "markdown": map(str.encode, as_markdown(table)),
        "csv": records.as_csv(table),
        "json": records.as_json(table),
    }
    if table.is_triangle and format == "csv" and file.seekable():  # a pipe might hold the thread for ever
        _write_in_a_thread(file, chunks[format])
    else:
        file.writelines(chunks[format])


def _write_in_a_thread(file: IO[bytes], chunks: Iterator[bytes]) -> None:
    """Each chunk is written while the next is worked out, as writing takes a third of a triangle's time."""
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(1) as writer:
        written = writer.submit(file.write, b"")
        for chunk in chunks:
            written.result()
            written = writer.submit(file.write, chunk)
        written.result()
