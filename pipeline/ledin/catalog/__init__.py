"""The one reader of catalog.toml, and what it yields."""

from ledin.catalog.model import Catalog, Entry, Family, Sequence
from ledin.catalog.reader import locate, read_catalog

__all__ = ["Catalog", "Entry", "Family", "Sequence", "locate", "read_catalog"]
