"""The one reader of catalog.toml, and what it yields."""

from ledin.algebra.recurrences.recurrence import NamedSequence
from ledin.catalog.model import LISTED, Catalog, Entry, Family, Identity, ListedFamily, Site
from ledin.catalog.reader import locate, read_catalog

__all__ = [
    "LISTED",
    "Catalog",
    "Entry",
    "Family",
    "Identity",
    "ListedFamily",
    "NamedSequence",
    "Site",
    "locate",
    "read_catalog",
]
