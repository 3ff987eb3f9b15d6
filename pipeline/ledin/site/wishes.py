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
        return beside(self.source, name)


def beside(catalog: Path, name: str) -> Path:
    """Return the path of a publisher's file.

    For the packaged catalog it is beside where one's own would be.
    """
    return (Path("data") if catalog == resources.DEFAULT_CATALOG else catalog.parent) / name


def own_files(catalog: Path) -> list[Path]:
    """Return the folders and the file that a build reads beside the catalog. None need exist."""
    return [beside(catalog, name) for name in ("static", "pages", "mkdocs.yml")]
