"""Runs MkDocs, or Zensical, on rendered pages."""

import gzip
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ledin import resources
from ledin.errors import BuildError


@contextmanager
def generating(generator: str, pages: Path, site_url: str) -> Iterator[Path]:
    """Builds in the background, into the folder that it yields. That is complete when the block ends."""
    project = pages.parent
    shutil.copyfile(resources.MKDOCS_CONFIG, project / "mkdocs.yml")
    settings = {name: value for name, value in os.environ.items() if name != "LEDIN_SITE_URL"}
    settings |= {"LEDIN_PAGES": pages.name, "NO_MKDOCS_2_WARNING": "1", "PYTHONUTF8": "1"}
    if site_url:
        settings["LEDIN_SITE_URL"] = site_url
    command = [sys.executable, "-m", generator, "build", "--strict", "--config-file", "mkdocs.yml"]
    log = project / "generator.log"
    with (
        log.open("wb") as output,
        subprocess.Popen(command, cwd=project, env=settings, stdout=output, stderr=output) as run,
    ):
        try:
            yield project / "site"
            run.wait()
        finally:
            run.kill()
    if run.returncode:
        lines = log.read_text(encoding="utf-8", errors="replace").splitlines()
        messages = [line for line in lines if line.strip() and not line.startswith(("  ", "Traceback"))]
        raise BuildError("\n".join([f"{generator} failed with status {run.returncode}", *messages[-8:]]))
    _drop_dates(project / "site" / "sitemap.xml")


def _drop_dates(sitemap: Path) -> None:
    """MkDocs dates every page with the day of the build, which is untrue and makes builds differ."""
    if sitemap.exists():
        text = re.sub(rb"\s*<lastmod>[^<]*</lastmod>", b"", sitemap.read_bytes())
        sitemap.write_bytes(text)
        sitemap.with_suffix(".xml.gz").write_bytes(gzip.compress(text, mtime=0))
