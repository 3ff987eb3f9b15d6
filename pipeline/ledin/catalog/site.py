"""Reads [site]: whose tables these are."""

import re
from functools import partial

from ledin.catalog.fields import Fields, label, several
from ledin.catalog.model import Site
from ledin.errors import InputError

_KEYS = "title description authors version licence license doi repository"
_MAX_AUTHORS, _MAX_TEXT = 50, 500


def read_site(top: Fields) -> Site:
    """Return what [site] says, with a default for each key that it lacks."""
    keys = top.table("site", _KEYS, "[site]")
    keys.drop_blank(*_KEYS.split())
    if {"licence", "license"} <= keys.values.keys():
        keys.report("licence and license are one key; give just one of them")
    title = keys.get("title", label, Site().title)
    default = _default_site(title)
    return Site(
        title,
        keys.get("description", partial(label, limit=_MAX_TEXT), default.description),
        keys.get("authors", _authors, ()) or default.authors,
        keys.get("version", _version, default.version),
        licence=keys.get("licence", label, keys.get("license", label, default.licence)),
        doi=keys.get("doi", _doi, ""),
        repository=keys.get("repository", _address, ""),
    )


def _default_site(title: str) -> Site:
    """Return the defaults. A site with a title of its own takes neither our authors nor our version."""
    if title == Site().title:
        return Site()
    description = "Proven closed forms of sums over recurrence sequences"
    return Site(title, description, authors=(f"The authors of {title}",), version="")


def _authors(value: object) -> tuple[str, ...]:
    return several(label, _MAX_AUTHORS)([value] if isinstance(value, str) else value)


def _version(value: object) -> str:
    if isinstance(value, bool) or not isinstance(value, int | str):
        raise InputError('must be text in quotes, such as "2.1"')
    return label(str(value))


def _doi(value: object) -> str:
    doi = re.sub(r"(?i)^(https?://(dx\.)?doi\.org/|doi: ?)", "", label(value, _MAX_TEXT))
    if not re.fullmatch(r"10\.\d{4,9}/[^\s{}\\]+", doi):
        raise InputError('must be a DOI such as "10.5281/zenodo.123"')
    return doi


def _address(value: object) -> str:
    if not re.fullmatch(r"(?i)https?://[^\s\"<>{}\\]+", address := label(value, _MAX_TEXT)):
        raise InputError('must be an address such as "https://example.org/tables"')
    return address
