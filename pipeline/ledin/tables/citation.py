"""CITATION.cff for a publisher's tables."""

import yaml  # type: ignore[import-untyped]

from ledin.catalog import Site
from ledin.catalog.authors import person_named
from ledin.release import VERSION

CITATION = "CITATION.cff"


def citation_file(site: Site) -> str:
    """Return the text of the file, which names this program as a reference."""
    optional = {
        "version": site.version,
        "license": site.spdx_identifier,
        "doi": site.doi,
        "repository": site.repository,
    }
    program = {"type": "software", "title": Site().title, "version": VERSION, "authors": _authors(Site())}
    content = {
        "cff-version": "1.2.0",
        "message": "If you use these tables, please cite them as below.",
        "type": "dataset",
        "title": site.title,
        "abstract": site.description,
        "authors": _authors(site),
        **{key: value for key, value in optional.items() if value},
        "references": [program],
    }
    return str(yaml.safe_dump(content, allow_unicode=True, sort_keys=False))


def _authors(site: Site) -> list[dict[str, str]]:
    return list(map(_author, dict.fromkeys(site.authors)))


def _author(name: str) -> dict[str, str]:
    person = person_named(name)
    return {"given-names": person.given, "family-names": person.family} if person else {"name": name}
