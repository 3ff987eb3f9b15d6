"""The short forms of a sequence's tabulated sums, as the table of identities holds them."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from ledin.catalog import NamedSequence
from ledin.formulas.tree import Expression, Factor, mapped, rebuilt
from ledin.identities.catalog.identity_families import tabulated_sum
from ledin.identities.rows.stored_identity import cell, closed_form_of, named_sequences
from ledin.sums.summand import Summand
from ledin.tables.schema import Row


@dataclass
class StoredShortForms:
    sequence: NamedSequence
    rows: list[Row]  # of its identities
    named: Mapping[str, NamedSequence]  # the sequences in those

    def of(self, g: Summand, m: int) -> Expression:
        """Return the short form with the symbols of the pages. It is empty if there is none."""
        row = self._by_sum.get(tabulated_sum(self._symbol, g, m)) if self.rows else None
        if not row:
            return ()
        symbols = {symbol: self.named[name].symbol for symbol, name in named_sequences(row).items()}

        def renamed(factor: Factor) -> Expression:
            factor = factor._replace(text=symbols[factor.text]) if factor.kind == "call" else factor
            return rebuilt(factor, lambda e: mapped(e, renamed))

        return mapped(closed_form_of(row, self.named), renamed)

    @cached_property
    def _by_sum(self) -> dict[str, Row]:
        return {cell(row, "sum"): row for row in self.rows}

    @cached_property
    def _symbol(self) -> str:
        """The sequence's symbol in the stored rows."""
        pairs = (pair for row in self.rows for pair in named_sequences(row).items())
        return next(symbol for symbol, name in pairs if name == self.sequence.id)
