"""The title of an identity, in words. That of a generated one follows from the ending of its id."""

import re
from collections.abc import Mapping

from ledin.catalog import LISTED, NamedSequence
from ledin.formulas.printer import pretty
from ledin.identities.catalog.identity_families import TITLES
from ledin.identities.rows.stored_identity import cell, summed_sequences
from ledin.site import names
from ledin.sums.summand import Summand
from ledin.tables import cell_text
from ledin.tables.schema import Row

_VARIANT = re.compile(r"(?:x([-\dover]+))?(?:h(-?\d+))?(?:r(-?\d+))?(?:s(\d+))?m(\d+)")
_PARITIES = {"_even-n": ", for an even upper limit", "_odd-n": ", for an odd upper limit"}


def identity_title(row: Row, sequences: Mapping[str, NamedSequence]) -> str:
    """Its name, or else such as "Sum of Fibonacci numbers, every third term, times k²"."""
    if name := cell_text.unguarded(cell(row, "name")):
        return name
    if cell(row, "kind") == LISTED:
        return "The sum " + pretty(cell(row, "sum"))
    parity = next((ending for ending in _PARITIES if row[0].endswith(ending)), "")
    ending = row[0].removesuffix(parity).rpartition("_")[2]
    summed = [sequences[name] for name in summed_sequences(row)]
    if variant := _VARIANT.fullmatch(ending):
        title = _tabulated(summed[0], variant)
    else:
        title = TITLES[ending].format(v=summed[0].name, w=summed[-1].name)
    return title + _PARITIES.get(parity, "")


def _tabulated(sequence: NamedSequence, variant: re.Match[str]) -> str:
    x, h, r, s, m = variant.groups()
    weight = cell_text.plain((x or "1").replace("over", "/"))
    title = names.page_title(
        sequence.name, Summand(sequence.w, weight, int(h or 1), int(r or 0), int(s or 1))
    )
    return title.replace("ums of", "um of", 1) + {"0": "", "1": ", times k"}.get(m, pretty(f", times k^{m}"))
