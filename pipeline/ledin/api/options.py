"""A table from the options of `ledin table` as they are typed. The command and the page table/ share this."""

from collections.abc import Iterable
from typing import Any

from ledin.api.sequences import Sequence, horadam_of, recurrence_of
from ledin.api.table import Table, table
from ledin.errors import InputError


def table_of(
    sequences: list[Sequence],
    pq: Iterable[str] = (),
    horadam: Iterable[str] = (),
    recurrence: list[str] | None = None,
    initial: list[str] | None = None,
    constant: str | None = None,
    **options: Any,
) -> Table:
    """Return the table of the named `sequences` and of those that the options describe."""
    described = [horadam_of(numbers.split(",")) for numbers in horadam]
    if own := recurrence_of(recurrence, initial, constant):
        described.append(own)
    return table(*sequences, *described, pq=list(map(_pair, pq)), **options)


def _pair(text: str) -> tuple[str, str]:
    """Return p and q from "p,q" or "(p,q)"."""
    numbers = text.split(",")
    if len(numbers) != 2:
        raise InputError(f"--pq needs the two numbers p,q, not {len(numbers)}; repeat it for each pair")
    p, q = (number.strip() for number in numbers)
    if p.startswith("(") and p.count("(") > p.count(")"):
        return p.removeprefix("("), q.removesuffix(")")
    return p, q
