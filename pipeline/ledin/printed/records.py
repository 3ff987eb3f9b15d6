"""A table for programs. CSV, JSON, Parquet, the workbook and the DataFrame have the same rows and columns.

A table of plain sums in numbers has only its keys and its values. Any other also says what each row sums.
"""

import json
from collections.abc import Iterator
from functools import cached_property
from typing import IO, NamedTuple

from ledin.algebra.numbers import in_n
from ledin.algebra.numbers.exact import ZERO, Number
from ledin.formulas import tree
from ledin.formulas.printer import as_text
from ledin.printed import statement
from ledin.printed.cells import coefficient_cell, formula_cell, parameter_cell
from ledin.printed.columns import Column, described_schema, guarded_formula
from ledin.printed.model import CONSTANT, PrintedTable, Series
from ledin.sums.shape import Row
from ledin.sums.splitting import split

Record = tuple[str | int, ...]

_BATCH_CHARACTERS = 8_000_000
_CHARACTERS_BESIDE_A_ROW = 100
_KEYS = (
    Column("sequence", "text", "The sequence; empty for a family, whose first terms are a and b"),
    Column("p", "plain", "p in w(j) = p·w(j−1) − q·w(j−2); empty for any other recurrence"),
    Column("q", "plain", "q in w(j) = p·w(j−1) − q·w(j−2); Fibonacci has q = −1"),
    Column("m", "integer", "The exponent of k in the sum"),
)


def columns(table: PrintedTable) -> list[Column]:
    """Return the keys, the values, and then what is summed if the table must say that."""
    listed = list(_KEYS)
    if table.is_triangle:
        listed.append(Column("power", "integer", "The power of n"))
    listed += [Column(name, "text", _description(name, table.is_triangle)) for name in table.value_columns]
    if table.says_what_it_sums:
        listed += [
            Column("x", "ratio", "The weight"),
            Column("h", "integer", "The step"),
            Column("r", "text" if _has_a_letter_for_a_shift(table) else "integer", "The shift"),
            Column("s", "integer", "The power of w"),
            Column("sum", "text", "What the row equals"),
            Column("form", "text", "How the cells make it"),
            Column("conditions", "text", "Where that holds, as a JSON list"),
        ]
    return listed


def records(table: PrintedTable) -> Iterator[Record]:
    return (record for _, _, record in sourced_records(table))


def sourced_records(table: PrintedTable) -> Iterator[tuple[Series, int, Record]]:
    """Yield each record with its series and its m. A sum with fewer terms than another has empty cells."""
    for series in table.series:
        writer = _Writer(table, series)
        if not table.is_triangle:
            for m, row in zip(table.paced(series), series.rows(table.degrees), strict=True):
                yield series, m, (*writer.head, m, *writer.values(row), *writer.tail(m, row))
            continue
        for m, by_power, tail in writer.triangle():
            for power, cells in enumerate(by_power):
                yield series, m, (*writer.head, m, power, *[cell.decode() for cell in cells], *tail)


def as_csv(table: PrintedTable) -> Iterator[bytes]:
    yield _csv_line(tuple(column.name for column in columns(table)))
    if not table.is_triangle:
        yield from map(_csv_line, records(table))
        return
    for series in table.series:
        writer = _Writer(table, series)
        head = _csv_line(writer.head).removesuffix(b"\n")
        for m, by_power, tail in writer.triangle():
            yield _csv_triangle(head, m, by_power, _csv_line(("", *tail)), writer.may_need_quotes)


def as_json(table: PrintedTable) -> Iterator[bytes]:
    names = [column.name for column in columns(table)]
    opening = "["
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
            by_column = dict(zip(schema.names, zip(*batch, strict=True), strict=True))
            writer.write_table(pa.table(by_column, schema))


def named_cells(series: Series, row: Row) -> dict[str, Number]:
    return {**dict(zip(series.polynomials, row.P, strict=True)), CONSTANT: row.constant}


class _TriangleRow(NamedTuple):
    m: int
    by_power: Iterator[tuple[bytes, ...]]
    tail: Record


class _Writer:
    """Spells the cells of one series."""

    def __init__(self, table: PrintedTable, series: Series) -> None:
        self.table = table
        self.series = series
        self.names = table.value_columns
        self.has_a_tail = table.says_what_it_sums
        self.first_terms = statement.first_terms(series)
        w = series.g.w
        self.head = (series.id, *(map(parameter_cell, w.pq) if w.is_horadam else ("", "")))
        self.may_need_quotes = bool(series.shape.shift)  # only then does a value hold the user's symbol

    def values(self, row: Row) -> list[str]:
        cells = named_cells(self.series, row)
        return [formula_cell(cells[name], self.first_terms) if name in cells else "" for name in self.names]

    def tail(self, m: int, row: Row | None) -> Record:
        """Return the cells that say what is summed, if the table has them.

        A row in numbers need not be given.
        """
        if not self.has_a_tail:
            return ()
        series = self.series
        total = statement.the_sum(series, self.table.index, m, statement.scale_of(series, m))
        conditions = statement.conditions_cell(series, [row] if row else [])
        return (*self._parameters, guarded_formula(as_text(total)), self._form, conditions)

    def triangle(self) -> Iterator[_TriangleRow]:
        """Yield the cells of each m by powers of n."""
        table, series = self.table, self.series
        if not series.triangle:
            for m, row in zip(table.paced(series), series.rows(table.degrees), strict=True):
                yield _TriangleRow(m, self._by_power(self._coefficients(row)), self.tail(m, row))
            return
        for m, texts in zip(table.paced(series), series.triangle(table.degrees), strict=True):
            by_name = dict(zip(series.polynomials, texts, strict=True))
            yield _TriangleRow(m, self._by_power(by_name), self.tail(m, None))

    def _coefficients(self, row: Row) -> dict[str, list[bytes]]:
        """Return the coefficients of each cell. As in the stored tables, a degenerate sum has more powers."""
        cells = {name: in_n.coefficients(cell) for name, cell in named_cells(self.series, row).items()}
        count = max(row.m + 1 + self._depth, *map(len, cells.values()))
        return {
            name: [coefficient_cell(c, self.first_terms).encode() for c in padded(numbers, count)]
            for name, numbers in cells.items()
        }

    def _by_power(self, texts: dict[str, list[bytes]]) -> Iterator[tuple[bytes, ...]]:
        blank = [b""] * len(texts["P1"])
        return zip(*(texts.get(name, blank) for name in self.names), strict=True)

    @cached_property
    def _depth(self) -> int:
        g = self.series.g
        return 0 if g.letters or self.series.shape.is_convolution else split(g.B).depth

    @cached_property
    def _parameters(self) -> Record:
        g = self.series.g
        shift = (self.series.shape.shift or str(g.r)) if _has_a_letter_for_a_shift(self.table) else g.r
        return coefficient_cell(g.x), g.h, shift, g.s

    @cached_property
    def _form(self) -> str:
        return as_text(statement.form_in_names(self.series, self.series.polynomials, tree.variable(CONSTANT)))


def padded(numbers: list[Number], count: int) -> list[Number]:
    return numbers + [ZERO] * (count - len(numbers))


def _description(name: str, is_triangle: bool) -> str:
    if is_triangle:
        return f"The coefficient of n^power in {'the constant' if name == CONSTANT else name + '(m,n)'}"
    return "The constant of the form" if name == CONSTANT else f"{name}(m,n), as a formula in n"


def _has_a_letter_for_a_shift(table: PrintedTable) -> bool:
    return any(series.shape.shift for series in table.series)


def _batches(rows: Iterator[Record]) -> Iterator[list[Record]]:
    batch = []
    size = 0
    for row in rows:
        batch.append(row)
        size += sum(len(cell) for cell in row if isinstance(cell, str)) + _CHARACTERS_BESIDE_A_ROW
        if size > _BATCH_CHARACTERS:
            yield batch
            batch = []
            size = 0
    if batch:
        yield batch


def _csv_triangle(
    head: bytes, m: int, by_power: Iterator[tuple[bytes, ...]], end: bytes, may_need_quotes: bool
) -> bytes:
    """Return the lines of one m. A triangle may run to gigabytes, so each long number is copied only once."""
    pieces: list[bytes] = []
    for power, cells in enumerate(by_power):
        pieces.append(b"%b,%d,%d" % (head, m, power))
        for cell in cells:
            pieces += (b",", _csv_cell(cell.decode()).encode() if may_need_quotes else cell)
        pieces.append(end)
    return b"".join(pieces)


def _csv_line(record: Record) -> bytes:
    return (",".join(_csv_cell(str(cell)) for cell in record) + "\n").encode()


def _csv_cell(text: str) -> str:
    """Return a cell, in quotes if it needs them.

    The module csv would take a third of a large table's time.
    """
    return '"' + text.replace('"', '""') + '"' if "," in text or '"' in text else text
