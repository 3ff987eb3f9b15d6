"""A table of forms for several sequences or pairs (p, q), and a range of m."""

from __future__ import annotations

import io
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, overload

from ledin.algebra.numbers.quotient import letters_in
from ledin.api.door import door
from ledin.api.ranges import Several, whole_numbers
from ledin.api.sequences import Sequence, resolved
from ledin.api.table_request import Request, check_columns, chosen_columns, families
from ledin.errors import InputError
from ledin.printed import records
from ledin.printed.formats import FORMATS, Style, write_table
from ledin.printed.model import CONSTANT, FIBONACCI, LUCAS, PrintedTable, Series
from ledin.sums import limits
from ledin.sums.row_value import value_of
from ledin.sums.shape import Shape
from ledin.values import Parameter, Value, to_count, to_integer, to_number, to_value

if TYPE_CHECKING:
    import pandas as pd

MAX_BYTES = 20_000_000_000
MAX_BYTES_IN_MEMORY = 2_000_000_000
_SLOW_BYTES = 30_000_000  # from here on a table takes long enough to show its progress
_LARGE_BYTES = 3_000_000  # and from here on it is not measured, to see whether it fits into columns
_NOTEBOOK_BYTES = 1_000_000
_BYTES_BESIDE_A_NUMBER = 20
_LEDINS = (
    Sequence(FIBONACCI, "F", "fibonacci", "Fibonacci numbers"),
    Sequence(LUCAS, "L", "lucas", "Lucas numbers"),
)


class TableRow:
    """One row of a table's CSV file. Each column is an attribute, such as `m`, `P1` and `constant`."""

    def __init__(self, cells: dict[str, str | int], series: Series) -> None:
        self.__dict__.update(cells)
        self._cells = cells
        self._series = series

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any: ...

    @door()
    def value(self, /, n: Parameter, **letters: Parameter) -> Value:
        """Return what the form for this row's m comes to, exactly. Each letter of the row needs a value.

        >>> table(pq=[("k", -1)], m=1)[0].value(n=3, k=2, a=0, b=1)  # 1·1 + 2·2 + 3·5
        Fraction(20, 1)
        """
        shape = self._series.shape
        count = to_count(n)
        (row,) = self._series.rows([self.m])
        needed = shape.letters | letters_in([shape.scale_at(self.m)]) | set(shape.shift)
        if letters.keys() != needed:
            raise InputError(
                f"this row needs a value for just these letters: {', '.join(['n', *sorted(needed)])}"
            )
        r = to_integer("the shift", letters.pop(shape.shift)) if shape.shift else shape.g.r
        values = {name: to_number(value) for name, value in letters.items()}
        return to_value(value_of(shape, row, count, r, values))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, TableRow) and self._cells == other._cells

    def __hash__(self) -> int:
        return hash(tuple(self._cells.items()))

    def __repr__(self) -> str:
        return f"Row({', '.join(f'{name}={cell!r}' for name, cell in self._cells.items())})"


@dataclass(frozen=True)
class Table:
    """Forms by m, as `table` returns them. Each row is proven whenever it is worked out.

    It is a sequence of the rows of its CSV file.
    """

    _table: PrintedTable = field(repr=False)
    _bytes: float = field(repr=False)  # an estimate

    def export(
        self,
        format: str = "text",
        *,
        standalone: bool = False,
        layout: str | None = None,
        label: str | None = None,
        tabular: bool = False,
    ) -> str:
        """Return the table as text, latex, markdown, html, csv, json or bfile.

        `layout` is columns, stacked or sums. LaTeX may be a `standalone` document, have a `label`, or be a
        bare `tabular`.
        """
        style = Style(format, layout, standalone, label, tabular)
        if not FORMATS[format].is_text:
            method = "to_parquet" if format == "parquet" else "to_excel"
            raise InputError(f"{format} is no text: save it with to_pandas().{method}(path)")
        self._check_memory()
        with door():
            write_table(self._table, style, text := io.BytesIO())
        return text.getvalue().decode().removesuffix("\n")

    def to_pandas(self) -> pd.DataFrame:
        """Return the rows and columns of the CSV file.

        Whole numbers such as m are numbers, and all else is text.
        """
        import pandas as pd  # it takes longer to import than most tables take

        self._check_memory()
        with door():
            rows = list(records.records(self._table))
        return pd.DataFrame(rows, columns=[column.name for column in records.columns(self._table)])

    def __len__(self) -> int:
        return (
            len(self._rows) if self._table.is_triangle else len(self._table.series) * len(self._table.degrees)
        )

    def __bool__(self) -> bool:
        return True

    @overload
    def __getitem__(self, place: int) -> TableRow: ...

    @overload
    def __getitem__(self, place: slice) -> list[TableRow]: ...

    def __getitem__(self, place: int | slice) -> TableRow | list[TableRow]:
        return self._rows[place]

    def __iter__(self) -> Iterator[TableRow]:
        return iter(self._rows)

    def __str__(self) -> str:
        return self.export()

    def __repr__(self) -> str:
        degrees = self._table.degrees
        return f"<Table: {len(self._table.series)} series, {len(degrees)} values of m up to {degrees[-1]}>"

    def _repr_html_(self) -> str | None:
        return self.export("html") if self._bytes < _NOTEBOOK_BYTES else None

    def _repr_markdown_(self) -> str | None:
        return self.export("markdown") if self._bytes < _NOTEBOOK_BYTES else None

    @cached_property
    def _rows(self) -> list[TableRow]:
        self._check_memory()
        names = [column.name for column in records.columns(self._table)]
        with door():
            found = records.sourced_records(self._table)
            return [TableRow(dict(zip(names, record, strict=True)), series) for series, _, record in found]

    def _check_memory(self) -> None:
        _check_size(self._bytes, MAX_BYTES_IN_MEMORY, " in memory; `ledin table -o FILE` streams it")


@door()
def table(
    *sequences: str | Sequence,
    pq: Iterable[tuple[Parameter | range, Parameter | range]] = (),
    m: int | str | Iterable[int] = range(11),
    coefficients: bool = False,
    weight: Parameter = 1,
    step: Several = 1,
    shift: Several = 0,
    power: Several = 1,
    terms: Several | None = None,
    convolution: bool = False,
    scale: Parameter | None = None,
    columns: str | Iterable[str] = (),
    symbol: str | None = None,
    catalog: str | Path | None = None,
) -> Table:
    """Return the polynomials and constants of these sequences, and of the family of each pair in `pq`.

    With neither it is Ledin's table. A parameter and the weight may be text with letters, and the shift a
    letter. `m`, `step`, `shift` and `power` are each a number, some numbers, or text such as "1,3,10..12".
    The other keywords are the options of `ledin table`.

    >>> print(table(pq=[(1, -1)], m=range(1, 3)).export("csv"))
    sequence,p,q,m,P1,P2,constant
    ,1,-1,1,n - 1,n - 2,a + 2*b
    ,1,-1,2,n^2 - 2*n + 5,n^2 - 4*n + 8,(-5*a - 8*b)
    >>> table(pq=[("k", -1)], m=2)[0].P2
    '(k^2*n^2 - 4*k*n + 8)/k^3'
    """
    degrees = whole_numbers("m", m, limits.check_m)
    given = [*(resolved(w, catalog) for w in sequences), *families(pq)] or list(_LEDINS)
    distinct = list({(w._id, w._w, w._is_family): w for w in given}.values())
    chosen = chosen_columns(columns)
    request = Request(
        distinct, degrees, weight, step, shift, power, terms, convolution, scale, symbol, chosen == {CONSTANT}
    )
    series = request.series()
    check_columns(chosen, series, coefficients)
    size = sum(_estimated_bytes(one.shape, degrees) for one in series)
    _check_size(size, MAX_BYTES, "; lower m, or take fewer sequences")
    limits.check_terms_in_letters([one.shape for one in series], degrees[-1])
    return Table(PrintedTable(tuple(series), degrees, coefficients, chosen, size > _LARGE_BYTES), size)


@door()
def stream(made: Table, style: Style, file: IO[bytes], is_watched: bool) -> None:
    """Write the table for `ledin table`.

    One that `is_watched` as it is printed needs no progress beside it.
    """
    if style.format == "bfile" or style.layout == "columns":  # these hold every row before they write one
        _check_size(made._bytes, MAX_BYTES_IN_MEMORY, " in memory; lower m, or write CSV")
    write_table(
        replace(made._table, shows_progress=made._bytes > _SLOW_BYTES and not is_watched), style, file
    )


def _estimated_bytes(shape: Shape, degrees: list[int]) -> float:
    """Return about the size of a series as CSV. The numbers of a form grow about as m."""
    g = shape.g
    last = degrees[-1]
    if g.letters:
        terms = limits.terms_in_letters(shape, last) * len(degrees) / (last + 1)
        return terms * (limits.mean_digits(g, last) + _BYTES_BESIDE_A_NUMBER) / 2
    per_degree = limits.mean_digits(g, last) / (last + 1)
    return limits.states(g) * sum((m + 1) * ((m + 1) * per_degree + _BYTES_BESIDE_A_NUMBER) for m in degrees)


def _check_size(size: float, limit: int, advice: str) -> None:
    if size > limit:
        raise InputError(
            f"this table needs about {size / 1e9:,.1f} GB, past the limit of {limit // 10**9} GB{advice}"
        )
