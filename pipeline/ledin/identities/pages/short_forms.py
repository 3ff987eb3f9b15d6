"""The short forms of a sequence's tabulated sums, as the table of identities holds them."""

from collections.abc import Iterable, Mapping

from ledin.catalog import NamedSequence
from ledin.formulas.tree import Expression, Factor, mapped, rebuilt
from ledin.identities.catalog.identity_families import tabulated_sum
from ledin.identities.rows.stored_identity import cell, closed_form_of, named_sequences
from ledin.sums.summand import Summand
from ledin.tables.schema import Row


class ShortForms:
    def __init__(
        self, sequence: NamedSequence, rows: Iterable[Row], named: Mapping[str, NamedSequence]
    ) -> None:
        self._rows, self._named = {cell(row, "sum"): row for row in rows}, named
        symbols = (
            symbol
            for row in self._rows.values()
            for symbol, name in named_sequences(row).items()
            if name == sequence.id
        )
        self._symbol = next(symbols, "")

    def of(self, g: Summand, m: int) -> Expression:
        """Empty if there is none. Its sequences have the symbols of the pages."""
        if not self._rows or not (row := self._rows.get(tabulated_sum(self._symbol, g, m))):
            return ()
        symbols = {symbol: self._named[name].symbol for symbol, name in named_sequences(row).items()}

        def renamed(factor: Factor) -> Expression:
            factor = factor._replace(text=symbols[factor.text]) if factor.kind == "call" else factor
            return rebuilt(factor, lambda e: mapped(e, renamed))

        return mapped(closed_form_of(row, self._named), renamed)
