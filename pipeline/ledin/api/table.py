"""A table of forms for several sequences or pairs (p, q), and a range of m."""

from __future__ import annotations

import io
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import IO, TYPE_CHECKING

from flint import fmpq

from ledin.algebra.recurrences.recurrence import Recurrence
from ledin.api.door import door
from ledin.api.forms import Sequence, checked_sum, resolved
from ledin.errors import InputError, quoted
from ledin.printed import formats, model, records
from ledin.printed.solved import solved_series
from ledin.sums import limits
from ledin.sums.summand import Summand
from ledin.values import Parameter, to_integer, to_number

if TYPE_CHECKING:
    import pandas as pd

MAX_SERIES = 2000
MAX_BYTES = 20_000_000_000
MAX_BYTES_IN_MEMORY = 2_000_000_000
_LARGE = 30_000_000  # bytes; from here on a table takes long enough to show its progress
_LEDINS = (
    Sequence(model.FIBONACCI, "F", "fibonacci", "Fibonacci numbers"),
    Sequence(model.LUCAS, "L", "lucas", "Lucas numbers"),
)


@dataclass(frozen=True)
class Table:
    """Forms by m, as `table` returns them. Each row is proven whenever it is written out."""

    _table: model.PrintedTable = field(repr=False)
    _bytes: float = field(repr=False)  # an estimate

    def export(self, format: str = "text", *, standalone: bool = False) -> str:
        """The table as text, latex, markdown, csv or json. With `standalone`, LaTeX is a whole document."""
        formats.check_format(format, standalone)
        if format == "parquet":
            raise InputError("Parquet is no text: save it with to_pandas().to_parquet(path)")
        self._check_memory()
        with door():
            formats.write_table(self._table, format, text := io.BytesIO(), standalone)
        return text.getvalue().decode().removesuffix("\n")

    def to_pandas(self) -> pd.DataFrame:
        """The rows and columns of the CSV file. Only m and the power are numbers; all else is exact text."""
        import pandas as pd  # it takes longer to import than most tables take

        self._check_memory()
        with door():
            rows = list(records.records(self._table))
        return pd.DataFrame(rows, columns=[column.name for column in records.columns(self._table)])

    def __str__(self) -> str:
        return self.export()

    def __repr__(self) -> str:
        degrees = self._table.degrees
        return f"<Table: {len(self._table.series)} series, {len(degrees)} values of m up to {degrees[-1]}>"

    def _repr_markdown_(self) -> str | None:
        return self.export("markdown") if self._bytes < 1_000_000 else None

    def _check_memory(self) -> None:
        _check_size(self._bytes, MAX_BYTES_IN_MEMORY, " in memory; `ledin table -o FILE` streams it")


@door()
def table(
    *sequences: str | Sequence,
    pq: Iterable[tuple[Parameter, Parameter]] = (),
    m: int | str | Iterable[int] = range(11),
    coefficients: bool = False,
    weight: Parameter = 1,
    step: int = 1,
    shift: int = 0,
    power: int = 1,
    catalog: str | Path | None = None,
) -> Table:
    """The polynomials and constants of these sequences, and of the family of each pair in `pq`.

    With neither it is Ledin's table. `m` is a number, some numbers, or text such as "1,3,10..12".
    With `coefficients`, the table has a row for each power of n.

    >>> print(table(pq=[(1, -1)], m=range(1, 3)).export("csv"))
    sequence,p,q,m,P1,P2,constant
    ,1,-1,1,n - 1,n - 2,a + 2*b
    ,1,-1,2,n^2 - 2*n + 5,n^2 - 4*n + 8,(-5*a - 8*b)
    """
    degrees, families = _degrees(m), [Sequence(_family(pair)) for pair in pq]
    named = [_labelled(resolved(w, catalog)) for w in sequences] or ([] if families else list(_LEDINS))
    wanted = list({(w._id, w._w): w for w in (*named, *families)}.values())
    if len(wanted) > MAX_SERIES:
        raise InputError(f"{len(wanted):,} sequences and pairs are past the limit of {MAX_SERIES:,}")
    summands = [checked_sum(w, degrees[-1], None, weight, step, shift, power)[0] for w in wanted]
    size = sum(_estimated_bytes(g, degrees) for g in summands)
    _check_size(size, MAX_BYTES, "; lower m, or take fewer sequences")
    series = (
        solved_series(g, degrees[-1], w._id, w._name, w._symbol)
        for g, w in zip(summands, wanted, strict=True)
    )
    return Table(model.PrintedTable(tuple(series), degrees, coefficients), size)


@door()
def stream(made: Table, format: str, file: IO[bytes], standalone: bool, width: int, is_watched: bool) -> None:
    """For `ledin table`. One that `is_watched` as it is printed needs no progress beside it."""
    paced = replace(made._table, shows_progress=made._bytes > _LARGE and not is_watched)
    formats.write_table(paced, format, file, standalone, width)


def _degrees(m: int | str | Iterable[int]) -> list[int]:
    """Sorted, and each once. A range is checked by its ends, before it is counted out."""
    found: set[int] = set()
    for part in m.split(",") if isinstance(m, str) else m if isinstance(m, Iterable) else [m]:
        ends = part.replace("…", "..").split("..") if isinstance(part, str) else [part]
        if len(ends) > 2 or any(isinstance(end, str) and not _is_an_end(end) for end in ends):
            raise InputError(
                f"m must be a number or a range, such as 7, 5..12 or 1,3,10..12, not {quoted(m)}"
            )
        low, high = to_integer("m", ends[0]), to_integer("m", ends[-1])
        limits.check_m(low)
        limits.check_m(high)
        if low > high:
            raise InputError(f"the range {low}..{high} of m runs backwards")
        found.update(range(low, high + 1))
    if not found:
        raise InputError("the range of m is empty")
    return sorted(found)


def _is_an_end(text: str) -> bool:
    """Not 12-5, which is a number but was surely meant as a range."""
    return bool(text.strip()) and not any(sign in text.strip()[1:] for sign in "-−–") and "." not in text


def _family(pair: object) -> Recurrence:
    """Its first terms serve only to check the constant, which is written in a and b."""
    numbers = list(pair) if isinstance(pair, Iterable) and not isinstance(pair, str) else []
    if len(numbers) != 2:
        raise InputError(f"a pair needs the two numbers p and q, as in pq=[(1, -1)], not {quoted(pair)}")
    return Recurrence.horadam(fmpq(2), fmpq(7), *map(to_number, numbers))


def _labelled(w: Sequence) -> Sequence:
    """A sequence that is in no catalog goes by its numbers."""
    r = w._w
    runs = (
        [(*r.initial, *r.pq)]
        if r.is_horadam
        else [r.coefficients, r.initial, *([(r.constant,)] if r.constant else [])]
    )
    numbers = "; ".join(" ".join(map(str, run)) for run in runs)
    return w if w._id else replace(w, _id=f"{'horadam' if r.is_horadam else 'recurrence'}({numbers})")


def _estimated_bytes(g: Summand, degrees: list[int]) -> float:
    """The numbers of a form grow about as m, and their mean is a third of the bound on the longest."""
    per_degree = limits.number_digits(g, degrees[-1]) / 3 / (degrees[-1] + 1)
    return limits.states(g) * sum((m + 1) * ((m + 1) * per_degree + 20) for m in degrees)


def _check_size(size: float, limit: int, advice: str) -> None:
    if size > limit:
        raise InputError(
            f"this table needs about {size / 1e9:,.1f} GB, past the limit of {limit // 10**9} GB{advice}"
        )
