"""The rows of the table `periods`. They are computed to be written, and again to be verified."""

from pathlib import Path

from ledin.algebra.recurrences.periods import first_zero, period
from ledin.catalog import NamedSequence
from ledin.questions.language.functions import is_whole, whole
from ledin.questions.language.sequences import from_catalog
from ledin.tables.schema import PERIODS, Row
from ledin.tables.write.pieces import write_piece

MAX_MODULUS = 1000
MAX_MODULUS_BEYOND = 100  # the second order
MAX_PERIODIC_ORDER = 9  # a longer period may not fit a 64-bit integer


def period_rows(sequence: NamedSequence) -> list[Row]:
    """Without their numbers. None unless the terms are integers by a whole recurrence."""
    c, start = from_catalog(sequence, "w").homogeneous
    if not all(map(is_whole, (*c, *start))) or len(c) > MAX_PERIODIC_ORDER:
        return []
    coefficients, initial, rows = tuple(map(whole, c)), tuple(map(whole, start)), list[Row]()
    for m in range(1, 1 + (MAX_MODULUS if sequence.w.order <= 2 else MAX_MODULUS_BEYOND)):
        repeat, zero = period(coefficients, initial, m), first_zero(coefficients, initial, m)
        rows.append((sequence.id, str(m), *map(str, repeat), str(zero or "")))
    return rows


def write_periods(folder: Path, sequence: NamedSequence) -> None:
    write_piece(folder, PERIODS, period_rows(sequence))
