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

from ledin.errors import BuildError
from ledin.site.configuration import configuration
from ledin.site.render import Rendered
from ledin.site.wishes import Wishes
from ledin.work.files import link_files, write_text
from ledin.work.seal import files_in

_PLACE = "<div data-held></div>"
_PLACES = re.compile(r'<div data-held(?:="")?></div>')


@contextmanager
def generating(pages: Path, wishes: Wishes, rendered: Rendered) -> Iterator[Path]:
    """Builds in the background, into the folder that it yields. That is complete when the block ends."""
    project, names, generator, own = pages.parent, files_in(pages), wishes.generator, rendered.own
    light, site, texts = project / "light", project / "site", [name for name in names if name.endswith(".md")]
    for name in texts:
        text = _PLACE.join(_pieces(pages / name)[::2])
        if name.startswith(rendered.empty):
            text = text.replace("\nsearch:\n", "\nsearch:\n  exclude: true\n", 1)
        write_text(light / name, text)
    link_files(pages, light, own.others)  # so that the generator adjusts the links to them
    write_text(
        project / "mkdocs.yml",
        configuration(wishes.catalog.site, wishes.site_url, light.name, own, rendered.empty),
    )
    settings = {**os.environ, "NO_MKDOCS_2_WARNING": "1", "PYTHONUTF8": "1"}
    command = [sys.executable, "-m", generator, "build", "--strict", "--config-file", "mkdocs.yml"]
    log = project / "generator.log"
    with (
        log.open("wb") as output,
        subprocess.Popen(command, cwd=project, env=settings, stdout=output, stderr=output) as run,
    ):
        try:
            yield site
            run.wait()
        finally:
            run.kill()
    if run.returncode:
        lines = log.read_text(encoding="utf-8", errors="replace").splitlines()
        messages = [line for line in lines if line.strip() and not line.startswith(("  ", "Traceback"))]
        raise BuildError("\n".join([f"{generator} failed with status {run.returncode}", *messages[-8:]]))
    for name in texts:
        if held := _pieces(pages / name)[1::2]:
            _put_back(held, (site / name).with_suffix(".html"))
    link_files(pages, site, (name for name in names if not name.endswith(".md") and name not in own.others))
    _drop_dates(site / "sitemap.xml")


def _pieces(page: Path) -> list[str]:
    """Those for the generator and those held back, in turn."""
    return re.split(r"<!--(?:hold-->\n|end-->)", page.read_text(encoding="utf-8"))


def _put_back(held: list[str], page: Path) -> None:
    first, *rest = _PLACES.split(page.read_text(encoding="utf-8"))
    if len(rest) != len(held):
        raise BuildError(f"the generator lost a part of the page {page.parent.name}/")
    write_text(page, first + "".join(map(str.__add__, held, rest)))


def _drop_dates(sitemap: Path) -> None:
    """MkDocs dates every page with the day of the build, which is untrue and makes builds differ."""
    if sitemap.exists():
        text = re.sub(rb"\s*<lastmod>[^<]*</lastmod>", b"", sitemap.read_bytes())
        sitemap.write_bytes(text)
        # Not gzip.compress, whose header names the system in some versions of Python.
        with sitemap.with_suffix(".xml.gz").open("wb") as file, gzip.GzipFile("", "wb", 9, file, 0) as packed:
            packed.write(text)
