"""Tells a page's script where the rows are that the page does not open with. further-rows.js reads this."""

from collections.abc import Iterable
from typing import NamedTuple

from ledin.catalog import NamedSequence
from ledin.site.downloads.slices import slices_address
from ledin.sums.summand import Summand
from ledin.tables.inventory import exponents_text


class FurtherRows(NamedTuple):
    """Each address starts from the site's root."""

    last: int  # the largest m that is stored
    polynomials: str = ""  # a slice of that table
    constants: tuple[str, ...] = ()  # a slice for each column of constants; none for a family
    variants: str = ""  # a slice of that table, for a sequence that is not Horadam
    exponents: tuple[str, ...] = ()  # and there, those of each column
    markup: str = ""  # for a family that is not rational, a folder with each row as it is shown
    symbol: str = "w"


def of_sequences(sequences: Iterable[NamedSequence], last: int) -> FurtherRows:
    """Return it for one sequence, or for several that share their polynomials."""
    first, *others = sequences
    if not first.w.is_horadam:
        exponents = tuple(map(exponents_text, Summand(first.w).exponents))
        variants = f"{slices_address(first.id)}variants.csv"
        return FurtherRows(last, variants=variants, exponents=exponents, symbol=first.symbol)
    constants = tuple(f"{slices_address(one.id)}constants.csv" for one in (first, *others))
    return FurtherRows(last, f"{slices_address(first.id)}polynomials.csv", constants, symbol=first.symbol)
