"""The generator's configuration for one build: mkdocs.yml with the site's own name, pages and sections."""

from collections.abc import Collection
from typing import Any

import yaml  # type: ignore[import-untyped]

from ledin import resources
from ledin.catalog import Site
from ledin.site.own_pages import OwnPages
from ledin.site.templating import environment


def configuration(site: Site, site_url: str, docs: str, own: OwnPages, empty: Collection[str]) -> str:
    """Return the text of mkdocs.yml. `empty` has the sections without rows, which leave the navigation."""
    settings = yaml.safe_load(resources.MKDOCS_CONFIG.read_text(encoding="utf-8").replace("!ENV ", ""))
    text = environment().filters["title_text"]  # the theme writes these as they are
    settings |= {
        "site_name": str(text(site.title)),
        "site_description": str(text(site.description)),
        "site_url": site_url or None,
        "docs_dir": docs,
        "copyright": environment().get_template("footer.html").render(site=site).strip(),
        "nav": [*_without(settings["nav"], {f"{section}index.md" for section in empty}), *own.listed],
        "not_in_nav": settings["not_in_nav"] + "".join(f"/{section}\n" for section in empty),
    }
    if own.texts:  # the generator sees neither the downloads nor the rows; own_pages.check_links does
        settings["validation"] = {"links": {"not_found": "info", "anchors": "info"}}
    return str(yaml.safe_dump(settings, allow_unicode=True, sort_keys=False))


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
