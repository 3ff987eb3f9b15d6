"""Renders a folder of stored tables into the folder of pages that MkDocs builds."""

import re
import shutil
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from markupsafe import Markup

from ledin import resources
from ledin.catalog import Catalog, Site
from ledin.identities.box.questions import example_questions
from ledin.identities.box.sheets import write_sheets
from ledin.identities.box.tabulated import KEY_FILES, Lookup, write_keys
from ledin.identities.pages.identities import index_entries
from ledin.identities.pages.laws import formulas, write_index_copies
from ledin.questions.language.laws import all_laws
from ledin.release import VERSION
from ledin.site import names
from ledin.site.assets import write_assets
from ledin.site.downloads.bundles import write_archive, write_ledins_csv
from ledin.site.downloads.slices import write_numbered_slices
from ledin.site.downloads.wheel import wheel_name, write_wheel
from ledin.site.downloads.workbook import WORKBOOK, write_workbook
from ledin.site.own_pages import OwnPages, write_own_pages
from ledin.site.pages.home import openings
from ledin.site.plan import Stored, page_tasks
from ledin.site.runtime.bundle import write_runtime
from ledin.site.search.lookup_index import key_files, write_index
from ledin.site.search.search_box import write_meanings
from ledin.site.summary import PIECES, SUMMARY, Summary, saved_pieces
from ledin.site.templating import write_page
from ledin.site.wishes import Wishes
from ledin.tables import datapackage
from ledin.tables.inventory import Contents, Ranges
from ledin.tables.schema import (
    COMPUTED,
    EULERIAN,
    FORMAT_VERSION,
    FORMATS,
    GENERAL,
    TABLES,
)
from ledin.work.files import link_files
from ledin.work.seal import files_in, sha256, sources_in
from ledin.work.tasks import Runner

_WRITTEN_PAGES = ("calculator", "cite", "downloads", "lookup", "method", "solve")


@dataclass(frozen=True)
class Rendered:
    shown: Ranges  # the rows that the pages show
    tagged: list[str]  # the addresses that the search box can be led to
    folders: list[Path]  # of the tasks, in the cache
    key_files: int  # as the lookup page expects them
    lookups: list[Lookup]  # for the box
    empty: tuple[str, ...]  # the sections for which the catalog has no rows
    own: OwnPages


def render(
    tables: Path,
    pages: Path,
    runner: Runner,
    design: str,
    wishes: Wishes,
    own: OwnPages,
    has_lean: bool,
) -> Rendered:
    """`design` stands for code and templates."""
    catalog, archives = wishes.catalog, wishes.archives
    stored = Stored(tables, catalog.site)
    contents, sequences = stored.contents, list(stored.sequences.values())
    shown = {table.name: dict[tuple[str, ...], int]() for table in COMPUTED}
    folders, whole = list[Path](), Summary()
    runtime = runner.pool.submit(write_runtime, archives, sequences, pages) if archives else None
    for folder in runner.run(page_tasks(stored), "Rendering the pages", design, tables):
        link_files(folder, pages, set(files_in(folder)) - {SUMMARY, PIECES})
        folders.append(folder)
        whole.extend(Summary.load(folder))
    for name, series, top in whole.shown:
        shown[name][tuple(series)] = max(top, shown[name].get(tuple(series), -1))
    empty = _empty_sections(stored, catalog)
    names_left = [one for one in whole.names if not one[1].startswith(empty)]
    named_left = [one for one in whole.named if not one[2].startswith(empty)]
    tagged = write_meanings(pages, sequences, names_left, whole.pages, named_left)
    rendered = Rendered(shown, tagged, folders, key_files(whole.keys), whole.lookups, empty, own)
    write_sheets(pages, sequences, whole.sheets, stored.members, stored.last_page)
    for name in files_in(tables):  # copied, as an edit of one would otherwise change the other
        (pages / "downloads").mkdir(exist_ok=True)
        shutil.copyfile(tables / name, pages / "downloads" / name)
    write_assets(pages, catalog.site)
    write_index_copies(pages / "laws")
    context = {
        "sequences": sequences,
        "named": contents.sequences,
        "by_sequence": {
            name: stored.identities_of[name] for name in contents.sequences if name in stored.identities_of
        },
        "entries": index_entries(stored.identities),
        "runtime": runtime and runtime.result(),
        "examples": example_questions(sequences),
        "answer_files": KEY_FILES,
        "facts": stored.fact_counts,
        "has_lean": has_lean,
        "laws": [
            (names.law_address(key), law.name, formulas(law.fibonacci)) for key, law in all_laws().items()
        ],
        "places": stored.places,
        "openings": openings(tables, contents, catalog.listed_families, list(stored.families)),
        "members": stored.members,
        "last_page": stored.last_page,
        "key_files": rendered.key_files,
        "names": names,
        "site": catalog.site,
        "site_url": wishes.site_url,
        "empty": empty,
        "own_opening": own.opening,
        "opening_has_heading": bool(re.match(r"\s*(# |.+\n=+\n)", own.opening)),
        "program_version": VERSION,
        **_facts(tables, contents),
    }
    write_page(pages, "", "home.md", **context)
    for name in ("sequences", "families", "identities", "laws"):
        write_page(pages, f"{name}/", f"{name}.md", **context)
    for name in _WRITTEN_PAGES:
        write_page(pages, f"{name}/", f"pages/{name}.md", **context)
    write_own_pages(own, pages)
    return rendered


def write_extras(
    tables: Path, rendered: Rendered, folder: Path, site: Site, examples: Mapping[str, dict[str, object]]
) -> None:
    """The files that the generator would only copy, and so need not wait for."""
    write_index(saved_pieces(rendered.folders), rendered.key_files, folder)
    write_keys(rendered.lookups, examples, folder)
    (folder / "downloads").mkdir()
    write_numbered_slices(folder, tables)
    write_ledins_csv(tables, folder / "downloads")
    write_archive(tables, folder / "downloads", site)
    write_wheel(folder / "downloads")
    write_workbook(tables, rendered.shown, folder / "downloads")


def _empty_sections(stored: Stored, catalog: Catalog) -> tuple[str, ...]:
    sections = {
        "ledin/": stored.members,
        "sequences/": stored.sequences,
        "families/": stored.families,
        "general/": stored.ranges[GENERAL.name] or stored.ranges[EULERIAN.name],
        "laws/": catalog.facts.statements,
        "identities/": stored.identities,
        "facts/": stored.fact_counts or catalog.facts.listed,
    }
    return tuple(section for section, rows in sections.items() if not rows)


def _facts(tables: Path, contents: Contents) -> dict[str, object]:
    """What the pages on downloading and citing say about this build."""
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
