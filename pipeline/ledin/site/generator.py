"""Runs MkDocs, or Zensical, on rendered pages.

A generator passes formulas, tables and plots through unchanged, but parses them three times on the way.
So it gets the pages without what templates put between <!--hold--> and <!--end-->, and without the files that
it would only copy. Both are put back afterwards. The rendered pages stay whole, for a bare `mkdocs build`.
"""

import gzip
import os
import re
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from ledin.errors import BuildError
from ledin.site.configuration import configuration
from ledin.site.render import Rendered
from ledin.site.search.search_box import finish_index
from ledin.site.settings import own_settings
from ledin.site.wishes import Wishes
from ledin.work.files import link_files, write_text
from ledin.work.seal import files_in, sha256
from ledin.work.tasks import Runner

_PLACE = "<div data-held></div>"
_PLACES = re.compile(r'<div data-held(?:="")?></div>')
_MESSAGES_SHOWN = 8


@contextmanager
def generating(rendered: Rendered, wishes: Wishes, runner: Runner, version: str) -> Iterator[Path]:
    """Build the site in the background, into the folder that is yielded. That is whole when the block ends.

    The generator is not run if the cache has what it made of the same pages and settings.
    """
    project = runner.scratch / "project"
    site = runner.scratch / "site"
    _write_project(project, rendered, wishes)
    read = [(name, sha256(project / name)) for name in files_in(project)]
    entry = runner.entry(version, read, rendered.tagged)
    if entry.is_filled():
        yield site
    else:
        with _running(wishes.generator, project):
            yield site
        _drop_dates(project / "site" / "sitemap.xml")
        finish_index(project / "site", rendered.tagged)
        entry.fill(project / "site")
    _assemble(entry.folder, rendered, site)


def _write_project(project: Path, rendered: Rendered, wishes: Wishes) -> None:
    """Write all that the generator reads: its settings, and the pages without their held parts."""
    docs = project / "light"
    for name in _markdown_in(rendered.pages):
        text = _PLACE.join(_pieces(rendered.pages / name).for_the_generator)
        if name.startswith(rendered.empty):
            text = text.replace("\nsearch:\n", "\nsearch:\n  exclude: true\n", 1)
        write_text(docs / name, text)
    link_files(rendered.pages, docs, rendered.own.others)  # so that the generator adjusts the links to them
    theirs = own_settings(wishes.beside("mkdocs.yml"))
    site = wishes.catalog.site
    settings = configuration(site, wishes.site_url, docs.name, rendered.own, rendered.empty, theirs)
    write_text(project / "mkdocs.yml", settings)


@contextmanager
def _running(generator: str, project: Path) -> Iterator[None]:
    """Run the generator while the block does. Raises BuildError with the end of its log if it fails."""
    settings = {**os.environ, "NO_MKDOCS_2_WARNING": "1", "PYTHONUTF8": "1"}
    command = [sys.executable, "-m", generator, "build", "--strict", "--config-file", "mkdocs.yml"]
    log = project / "generator.log"
    with (
        log.open("wb") as output,
        subprocess.Popen(command, cwd=project, env=settings, stdout=output, stderr=output) as run,
    ):
        try:
            yield
            run.wait()
        finally:
            run.kill()
    if run.returncode:
        lines = log.read_text(encoding="utf-8", errors="replace").splitlines()
        messages = [line for line in lines if line.strip() and not line.startswith(("  ", "Traceback"))]
        heading = f"{generator} failed with status {run.returncode}"
        raise BuildError("\n".join([heading, *messages[-_MESSAGES_SHOWN:]]))


def _assemble(generated: Path, rendered: Rendered, site: Path) -> None:
    """Fill the site with the generator's files, the held parts of its pages, and all that it never saw."""
    whole_pages = set()
    for name in _markdown_in(rendered.pages):
        if held := _pieces(rendered.pages / name).held:
            page = name.removesuffix(".md") + ".html"
            write_text(site / page, _put_back(held, generated / page))
            whole_pages.add(page)
    unseen = {name for name in files_in(rendered.pages) if not name.endswith(".md")} - {*rendered.own.others}
    link_files(rendered.pages, site, unseen)
    link_files(generated, site, set(files_in(generated)) - whole_pages - unseen)


def _markdown_in(pages: Path) -> list[str]:
    return [name for name in files_in(pages) if name.endswith(".md")]


class _Pieces(NamedTuple):
    """A page, cut at its marks. One held part stands between each two of the others."""

    for_the_generator: list[str]
    held: list[str]


def _pieces(page: Path) -> _Pieces:
    in_turn = re.split(r"<!--(?:hold-->\n|end-->)", page.read_text(encoding="utf-8"))
    return _Pieces(in_turn[::2], in_turn[1::2])


def _put_back(held: list[str], page: Path) -> str:
    first, *rest = _PLACES.split(page.read_text(encoding="utf-8"))
    if len(rest) != len(held):
        raise BuildError(f"the generator lost a part of the page {page.parent.name}/")
    return first + "".join(part + after for part, after in zip(held, rest, strict=True))


def _drop_dates(sitemap: Path) -> None:
    """MkDocs dates every page with the day of the build, which is untrue and makes builds differ."""
    if sitemap.exists():
        text = re.sub(rb"\s*<lastmod>[^<]*</lastmod>", b"", sitemap.read_bytes())
        sitemap.write_bytes(text)
        # Not gzip.compress, whose header names the system in some versions of Python.
        with sitemap.with_suffix(".xml.gz").open("wb") as file, gzip.GzipFile("", "wb", 9, file, 0) as packed:
            packed.write(text)
