"""Renders a folder of stored tables into the folder of pages that MkDocs builds."""

import re
import shutil
from dataclasses import dataclass
from pathlib import Path

from markupsafe import Markup

from ledin import resources
from ledin.release import VERSION
from ledin.site import citing, names
from ledin.site.annex import Annex
from ledin.site.assets import write_assets
from ledin.site.downloads.slices import download_path
from ledin.site.downloads.wheel import wheel_name
from ledin.site.downloads.workbook import WORKBOOK
from ledin.site.own_pages import OwnPages, write_own_pages
from ledin.site.pages.home import openings
from ledin.site.plan import Stored, page_tasks
from ledin.site.runtime.bundle import write_runtime
from ledin.site.search.lookup_index import key_files
from ledin.site.search.search_box import write_meanings
from ledin.site.summary import PIECES, SUMMARY, Summary
from ledin.site.templating import write_page
from ledin.site.wishes import Wishes
from ledin.tables import datapackage
from ledin.tables.citation import CITATION
from ledin.tables.inventory import Contents
from ledin.tables.schema import (
    EULERIAN,
    FORMAT_VERSION,
    FORMATS,
    GENERAL,
    TABLES,
)
from ledin.work.files import link_files
from ledin.work.seal import files_in, sha256, sources_in
from ledin.work.tasks import Runner

_WRITTEN_PAGES = ("calculator", "cite", "downloads", "lookup", "method", "solve", "table")


@dataclass(frozen=True)
class Rendered:
    pages: Path
    whole: Summary  # of all tasks
    tagged: list[str]  # the addresses that the search box can be led to
    folders: list[Path]  # of the tasks, in the cache
    empty: tuple[str, ...]  # the sections for which the catalog has no rows
    own: OwnPages


def render(
    stored: Stored, annex: Annex, runner: Runner, design: str, wishes: Wishes, own: OwnPages, has_lean: bool
) -> Rendered:
    """Write every page as Markdown, with the files beside it. `design` stands for code and templates."""
    pages = runner.scratch / "pages"
    sequences = list(stored.sequences.values())
    runtime = (
        runner.pool.submit(write_runtime, wishes.archives, sequences, pages) if wishes.archives else None
    )
    folders = []
    whole = Summary()
    empty = _empty_sections(stored, annex)
    for folder in runner.run(page_tasks(stored, annex, empty), "Rendering the pages", design, stored.folder):
        link_files(folder, pages, set(files_in(folder)) - {SUMMARY, PIECES})
        folders.append(folder)
        whole.extend(Summary.load(folder))
    tagged = write_meanings(pages, sequences, whole.without(empty))
    _copy_tables(stored.folder, pages)
    write_assets(pages, stored.site)
    context = _context(stored, wishes, own) | annex.context()
    context |= {
        "runtime": runtime and runtime.result(),
        "has_lean": has_lean,
        "key_files": key_files(whole.keys),
        "empty": empty,
    }
    _write_overviews(pages, context)
    annex.write_indexes(pages, whole, context)
    write_own_pages(own, pages)
    return Rendered(pages, whole, tagged, folders, empty, own)


def _copy_tables(tables: Path, pages: Path) -> None:
    """Copy the tables to the downloads. With a link, an edit of one would change the other."""
    for name in files_in(tables):
        shutil.copyfile(tables / name, download_path(pages, name))


def _write_overviews(pages: Path, context: dict[str, object]) -> None:
    write_page(pages, "", "home.md", **context)
    write_page(pages, "sequences/", "sequences.md", **context)
    write_page(pages, "families/", "families.md", **context)
    for name in _WRITTEN_PAGES:
        write_page(pages, f"{name}/", f"pages/{name}.md", **context)


def _context(stored: Stored, wishes: Wishes, own: OwnPages) -> dict[str, object]:
    """Return what the home page, the lists and the written pages know about the whole site."""
    return {
        "sequences": list(stored.sequences.values()),
        "named": stored.sequences,
        "places": stored.places,
        "openings": openings(stored.folder, stored.contents, stored.listed, stored.families),
        "in_letters": stored.in_letters,
        "members": stored.members,
        "last_page": stored.last_page,
        "names": names,
        "site": stored.site,
        "site_url": wishes.site_url,
        "dataset": citing.dataset(stored.site, wishes.site_url, datapackage.row_counts(stored.folder)),
        "bibtex_authors": citing.bibtex_authors(stored.site),
        "has_citation_file": (stored.folder / CITATION).exists(),
        "own_opening": own.opening,
        "opening_has_heading": bool(re.match(r"\s*(# |.+\n=+\n)", own.opening)),
        "program_version": VERSION,
        **_about_the_files(stored.folder, stored.contents),
    }


def _empty_sections(stored: Stored, annex: Annex) -> tuple[str, ...]:
    has_rows = {
        "ledin/": bool(stored.members),
        "sequences/": bool(stored.sequences),
        "families/": bool(stored.families or stored.in_letters),
        "general/": bool(stored.ranges[GENERAL.name] or stored.ranges[EULERIAN.name]),
        **annex.sections(),
    }
    return tuple(section for section in has_rows if not has_rows[section])


def _about_the_files(tables: Path, contents: Contents) -> dict[str, object]:
    """Return what the pages on downloading and citing say about this build."""
    rows = datapackage.row_counts(tables)
    recipes = resources.SITE_SOURCES / "recipes"
    return {
        "tables": [TABLES[name] for name in rows],
        "rows": rows,
        "sizes": {
            name: [(tables / f"{name}.{suffix}").stat().st_size for suffix in FORMATS] for name in rows
        },
        "ranges": {name: listed for name, listed in contents.ranges.items() if listed},
        "workbook": WORKBOOK,
        "wheel": wheel_name(),
        "recipes": {
            name: Markup((recipes / name).read_text(encoding="utf-8", errors="replace"))
            for name in sources_in(recipes)
        },
        "format_version": FORMAT_VERSION,
        "checksum": sha256(tables / datapackage.CHECKSUMS),
    }
