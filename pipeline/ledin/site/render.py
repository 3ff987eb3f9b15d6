"""Renders a folder of stored tables into the folder of pages that MkDocs builds."""

import json
from dataclasses import asdict, dataclass
from importlib.metadata import version
from pathlib import Path

from markupsafe import Markup

from ledin import resources
from ledin.notation.exports import COPY_FORMATS, program_template
from ledin.notation.printer import dialects
from ledin.site import names
from ledin.site.downloads.workbook import WORKBOOK, write_workbook
from ledin.site.pages.family import Place, places, render_family
from ledin.site.pages.general import render_general
from ledin.site.pages.sequence import render_sequence
from ledin.site.search.lookup_index import key_files, write_index
from ledin.site.search.search_box import Name
from ledin.site.summary import PIECES, SUMMARY, Summary, saved_pieces
from ledin.site.templating import write_page
from ledin.tables import cell_text, datapackage
from ledin.tables.inventory import Contents, Ranges, family_series
from ledin.tables.prove.verify import read_contents
from ledin.tables.schema import (
    COMPUTED,
    CONSTANTS,
    EULERIAN,
    FORMAT_VERSION,
    FORMATS,
    GENERAL,
    POLYNOMIALS,
    TABLES,
    VARIANTS,
)
from ledin.work.files import link_files, write_text
from ledin.work.seal import files_in, sha256
from ledin.work.tasks import Runner, Task

_WRITTEN_PAGES = ("calculator", "cite", "downloads", "lookup", "method")


@dataclass(frozen=True)
class Rendered:
    shown: Ranges  # the rows that the pages show
    names: list[Name]
    folders: list[Path]  # of the tasks, in the cache
    key_files: int  # as the lookup page expects them


def render(tables: Path, pages: Path, runner: Runner, design: str) -> Rendered:
    """`design` stands for code and templates."""
    contents = read_contents(tables)
    families = {
        (cell_text.plain(p), cell_text.plain(q)): m for (p, q), m in contents.ranges[POLYNOMIALS.name].items()
    }
    all_places = places(families, contents.sequences)
    shown = {table.name: dict[tuple[str, ...], int]() for table in COMPUTED}
    first_lines, page_names, folders, keys = list[str](), list[Name](), list[Path](), 0
    for folder in runner.run(_tasks(contents, all_places), "Rendering the pages", design, tables):
        link_files(folder, pages, set(files_in(folder)) - {SUMMARY, PIECES})
        folders.append(folder)
        summary = Summary.load(folder)
        first_lines = first_lines or summary.first_lines
        page_names += summary.names
        keys += summary.keys
        for name, series, top in summary.shown:
            shown[name][tuple(series)] = max(top, shown[name].get(tuple(series), -1))
    rendered = Rendered(shown, page_names, folders, key_files(keys))
    link_files(tables, pages / "downloads")
    _write_assets(pages)
    context = {
        "sequences": list(contents.sequences.values()),
        "places": all_places,
        "first_lines": list(map(Markup, first_lines)),
        "key_files": rendered.key_files,
        "names": names,
        **_facts(tables, contents),
    }
    write_page(pages, "", "home.md", **context)
    for name in ("sequences", "families"):
        write_page(pages, f"{name}/", f"{name}.md", **context)
    for name in _WRITTEN_PAGES:
        write_page(pages, f"{name}/", f"pages/{name}.md", **context)
    return rendered


def write_extras(tables: Path, rendered: Rendered, folder: Path) -> None:
    """The files that the generator would only copy, and so need not wait for."""
    write_index(saved_pieces(rendered.folders), rendered.key_files, folder)
    (folder / "downloads").mkdir()
    write_workbook(tables, rendered.shown, folder / "downloads")


def _tasks(contents: Contents, all_places: list[Place]) -> list[Task]:
    """The tables are unique, so a task's ranges stand for its rows in the key of the cache."""
    ranges, tasks = contents.ranges, []
    for name, sequence in contents.sequences.items():
        variants, constants = (
            {s: m for s, m in ranges[t.name].items() if s[0] == name} for t in (VARIANTS, CONSTANTS)
        )
        family_m = ranges[POLYNOMIALS.name][family_series(sequence.w.pq)] if sequence.w.is_horadam else 0
        tasks.append(Task(render_sequence, (sequence, family_m, constants, variants)))
    tasks += [
        Task(render_family, (place, ranges[POLYNOMIALS.name][family_series(place.family)]))
        for place in all_places
    ]
    return [*tasks, Task(render_general, (ranges[GENERAL.name].get(()), ranges[EULERIAN.name].get(())))]


def _facts(tables: Path, contents: Contents) -> dict[str, object]:
    """What the pages on downloading and citing say about this build."""
    rows = datapackage.row_counts(tables)
    recipes = (resources.SITE_SOURCES / "recipes").glob("with_*")
    return {
        "tables": [TABLES[name] for name in rows],
        "rows": rows,
        "sizes": {
            name: [(tables / f"{name}.{suffix}").stat().st_size for suffix in FORMATS] for name in rows
        },
        "ranges": {name: listed for name, listed in contents.ranges.items() if listed},
        "workbook": WORKBOOK,
        "recipes": {path.name: Markup(path.read_text(encoding="utf-8")) for path in recipes},
        "version": version("ledin-tables"),
        "format_version": FORMAT_VERSION,
        "checksum": sha256(tables / datapackage.CHECKSUMS),
    }


def _write_assets(pages: Path) -> None:
    assets = resources.SITE_SOURCES / "assets"
    for name in files_in(assets):  # copied, as a link would follow an edit of the source
        write_text(pages / "assets" / name, (assets / name).read_text(encoding="utf-8"))
    spellings = {
        language: asdict(dialects()[language]) | {"program": program_template(language)}
        for language in COPY_FORMATS
    }
    write_text(pages / "assets" / "dialects.json", json.dumps(spellings))
