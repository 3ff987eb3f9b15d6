"""Compares a catalog's A-numbers with the terms that data/oeis.toml quotes. No proof covers a label."""

from ledin import resources
from ledin.catalog.model import Catalog


def contradictions(catalog: Catalog) -> list[str]:
    """A line for each sequence whose first terms are not those of its A-number."""
    known = {entry["oeis"]: entry["terms"].split() for entry in resources.published_terms()["sequences"]}
    lines = []
    for sequence in (entry.sequence for entry in catalog.entries):
        published = known.get(sequence.oeis, [])
        own = [str(sequence.w.term(j)) for j in range(len(published))]
        if own != published:
            shown = max(5, 1 + next(j for j, term in enumerate(own) if term != published[j]))
            lines.append(
                f"the sequence {sequence.id} starts {', '.join(own[:shown])}, "
                f"but {sequence.oeis} starts {', '.join(published[:shown])}"
            )
    return lines
