"""What a publisher asks of a site."""

from pathlib import Path
from typing import NamedTuple

from ledin import resources
from ledin.catalog import Catalog
from ledin.site.runtime.fetch import Archives


class Wishes(NamedTuple):
    catalog: Catalog
    source: Path  # the catalog's file
    site_url: str
    generator: str
    archives: Archives | None  # for the solver

    def beside(self, name: str) -> Path:
        """The folder static/ or pages/. For the packaged catalog it is beside where one's own would be."""
        return (Path("data") if self.source == resources.DEFAULT_CATALOG else self.source.parent) / name
