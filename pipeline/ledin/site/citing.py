"""How others find and cite a site's tables: as a schema.org Dataset, and in BibTeX."""

from collections.abc import Iterable

from ledin.catalog import Site
from ledin.catalog.authors import person_named
from ledin.formulas.printer import latex_text
from ledin.printed.tex import in_ascii
from ledin.tables.datapackage import MEDIA


def dataset(site: Site, site_url: str, tables: Iterable[str]) -> dict[str, object]:
    """Return the JSON-LD of the page of downloads. Without the site's address, its links are relative."""
    folder = site_url and f"{site_url}downloads/"
    optional = {
        "url": folder,
        "version": site.version,
        "identifier": site.doi and site.doi_address,
        "sameAs": site.repository,
    }
    files = [(f"{name}.{format}", media) for name in tables for format, media in MEDIA.items()]
    return {
        "@context": "https://schema.org",
        "@type": "Dataset",
        "name": site.title,
        "description": f"{site.description.rstrip('.')}. The tables are exact, and come as CSV and Parquet.",
        "creator": [
            {"@type": "Person" if person_named(name) else "Organization", "name": name}
            for name in site.authors
        ],
        "license": site.licence_address or site.licence,
        **{key: value for key, value in optional.items() if value},
        "distribution": [
            {"@type": "DataDownload", "name": name, "encodingFormat": media, "contentUrl": folder + name}
            for name, media in files
        ],
    }


def bibtex_authors(site: Site) -> str:
    """Return the field `author`. An organisation stands in braces, so that BibTeX keeps it whole."""
    return " and ".join(map(_in_bibtex, site.authors))


def _in_bibtex(name: str) -> str:
    person = person_named(name)
    if not person:
        return f"{{{latex_text(name)}}}"
    return "".join(map(_sortable, latex_text(f"{person.family}, {person.given}")))


def _sortable(character: str) -> str:
    """Return an accented letter as a command in braces, which BibTeX sorts and shortens as that letter."""
    command = in_ascii(character)
    return f"{{{command}}}" if not character.isascii() and command.startswith("\\") else character
