"""A table for programs. CSV, JSON, Parquet and the DataFrame have the same rows and columns."""

import csv
import io
import json
from collections.abc import Iterator
from typing import IO

from ledin.algebra.numbers.exact import ZERO, Gaussian, Number, as_ratio
from ledin.formulas.printer import as_text
from ledin.formulas.tidy import polynomial, scaled
from ledin.formulas.tree import Expression
from ledin.printed.columns import Column, described_schema, guarded_formula
from ledin.printed.model import PrintedTable, Series
from ledin.sums.splitting import split

Record = tuple[str | int, ...]

_EXACT_DIGITS = 15  # a reader that takes a cell for a number rounds it beyond these
_BATCH_CHARACTERS = 8_000_000


def columns(table: PrintedTable) -> list[Column]:
    what = "The coefficient of n^power in P{0}(m,n)" if table.is_triangle else "P{0}(m,n), as a formula in n"
    return [
        Column("sequence", "text", "The sequence; empty for a family, whose first terms are a and b"),
        Column("p", "plain", "p in w(j) = p·w(j−1) − q·w(j−2); empty for any other recurrence"),
        Column("q", "plain", "q in w(j) = p·w(j−1) − q·w(j−2); Fibonacci has q = −1"),
        Column("m", "integer", "The exponent of k in the sum"),
        *([Column("power", "integer", "The power of n")] if table.is_triangle else []),
        *(Column(f"P{i}", "text", what.format(i)) for i in range(1, _width(table) + 1)),
        *([Column("constant", "text", "The constant of the form")] if not table.is_triangle else []),
    ]


def records(table: PrintedTable) -> Iterator[Record]:
    """A sum with fewer terms than another leaves its last columns of polynomials empty."""
    width = _width(table)
    for series in table.series:
        head, blanks = _head(series), ("",) * (width - len(series.g.exponents))
        if table.is_triangle:
            for m, rows in _triangle(table, series):
                for power, row in enumerate(rows):
                    yield (*head, m, power, *[cell.decode() for cell in row], *blanks)
        else:
            for m, line in zip(table.paced(series), series.lines(table.degrees), strict=True):
                yield (*head, m, *(_formula(polynomial(P)) for P in line.P), *blanks, _formula(line.constant))


def as_csv(table: PrintedTable) -> Iterator[bytes]:
    yield _csv_line(tuple(column.name for column in columns(table)))
    if not table.is_triangle:
        yield from map(_csv_line, records(table))
        return
    for series in table.series:  # a triangle may run to gigabytes, and none of its numbers needs quoting
        head, end = _csv_line(_head(series))[:-1], b"," * (_width(table) - len(series.g.exponents)) + b"\n"
        for m, rows in _triangle(table, series):
            pieces = list[bytes]()  # joined once, so that no long number is copied twice
            for power, row in enumerate(rows):
                pieces.append(b"%b,%d,%d" % (head, m, power))
                for cell in row:
                    pieces += (b",", cell)
                pieces.append(end)
            yield b"".join(pieces)


def as_json(table: PrintedTable) -> Iterator[bytes]:
    names, opening = [column.name for column in columns(table)], "["
    for record in records(table):
        yield f"{opening}\n{json.dumps(dict(zip(names, record, strict=True)))}".encode()
        opening = ","
    yield b"\n]\n"


def write_parquet(table: PrintedTable, file: IO[bytes]) -> None:
    import pyarrow as pa  # it takes longer to import than most tables take
    import pyarrow.parquet as pq

    schema = described_schema(columns(table), "Forms of Σ k^m·x^k·w(hk+r)^s by m, from Ledin tables")
    with pq.ParquetWriter(file, schema, compression="zstd") as writer:
        for batch in _batches(records(table)):
            writer.write_table(
                pa.table(dict(zip(schema.names, zip(*batch, strict=True), strict=True)), schema)
            )


def _batches(rows: Iterator[Record]) -> Iterator[list[Record]]:
    batch, size = [], 0
    for row in rows:
        batch.append(row)
        size += sum(len(cell) for cell in row if isinstance(cell, str)) + 100
        if size > _BATCH_CHARACTERS:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def _triangle(table: PrintedTable, series: Series) -> Iterator[tuple[int, Iterator[tuple[bytes, ...]]]]:
    """For each m, the cells of each power of n. As in the stored tables, a degenerate sum has more powers."""
    depth = split(series.g.B).depth
    from_lines = (
        [[_coefficient(c) for c in (*P, *[ZERO] * (line.m + depth + 1 - len(P)))] for P in line.P]
        for line in series.lines(table.degrees)
    )
    texts = series.triangle(table.degrees) if series.triangle else from_lines
    for m, by_polynomial in zip(table.paced(series), texts, strict=True):
        yield m, zip(*by_polynomial, strict=True)


def _width(table: PrintedTable) -> int:
    return max(2, *(len(series.g.exponents) for series in table.series))


def _head(series: Series) -> tuple[str, ...]:
    return series.id, *(map(_parameter, series.g.w.pq) if series.g.w.is_horadam else ("", ""))


def _parameter(value: Number) -> str:
    is_safe = not isinstance(value, Gaussian) and len(str(abs(value.p))) <= _EXACT_DIGITS
    return str(value) if is_safe else _formula(scaled(value))


def _coefficient(value: Number) -> bytes:
    return (_formula(scaled(value)) if isinstance(value, Gaussian) else as_ratio(value)).encode()


def _formula(e: Expression) -> str:
    return guarded_formula(as_text(e))


def _csv_line(record: Record) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerow(record)
    return text.getvalue().encode()
