"""The one reader of catalog.toml, and what it yields."""

from ledin.catalog.model import LISTED, Catalog, Entry, Family, Identity, Sequence, Site
from ledin.catalog.reader import locate, read_catalog

__all__ = ["LISTED", "Catalog", "Entry", "Family", "Identity", "Sequence", "Site", "locate", "read_catalog"]
