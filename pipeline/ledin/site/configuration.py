"""The generator's configuration for one build: mkdocs.yml with the site's own name, pages and sections."""

from collections.abc import Collection
from typing import Any

from ledin.catalog import Site
from ledin.site.own_pages import OwnPages
from ledin.site.settings import Settings, as_yaml, merged, our_settings
from ledin.site.templating import environment


def configuration(
    site: Site, site_url: str, docs: str, own: OwnPages, empty: Collection[str], theirs: Settings
) -> str:
    """Return the text of mkdocs.yml. `empty` has the sections without rows, which leave the navigation.

    `theirs` has the publisher's settings.
    """
    settings = our_settings()
    unlisted = {f"{section}index.md" for section in empty}
    if own.has_a_page_called_table:
        unlisted.add("table/index.md")
    text = environment().filters["title_text"]  # the theme writes these as they are
    settings |= {
        "site_name": str(text(site.title)),
        "site_description": str(text(site.description)),
        "site_url": site_url or None,
        "docs_dir": docs,
        "copyright": environment().get_template("footer.html").render(site=site).strip(),
        "nav": [*_without(settings["nav"], unlisted), *own.navigation],
        "not_in_nav": settings["not_in_nav"] + "".join(f"/{section}\n" for section in empty),
    }
    if own.texts:  # the generator sees neither the downloads nor the rows; own_links.py does
        settings["validation"] = {"links": {"not_found": "info", "anchors": "info"}}
    return as_yaml(merged(settings, theirs))


def _without(entries: list[dict[str, Any]], pages: set[str]) -> list[dict[str, Any]]:
    kept = []
    for entry in entries:
        ((title, target),) = entry.items()
        if isinstance(target, list):
            if inner := _without(target, pages):
                kept.append({title: inner})
        elif target not in pages:
            kept.append(entry)
    return kept
