"""A publisher's note, under both generators, and how others find and cite its tables."""

import html
import json
import re
import subprocess
import sys
import urllib.request
from pathlib import Path
from zipfile import ZipFile

import pytest

from ledin.catalog import Site
from ledin.work.seal import sha256
from support import ROOT
from support.commands import program, run
from support.webdriver import until

CATALOG = """
[site]
title = "Weighted Pell sums für alle </script>"
authors = ["Ada Zeta", "Émile Borel", "The Pell Society"]
licence = "BSD-3-Clause"

[[family]]
p = 2
q = -1
max_m = 30

[[family]]
id = "k"
name = "~~k~~ ==Fibonacci== $x$"
p = "k"
q = -1
max_m = 3
"""
PICTURE = '<svg xmlns="http://www.w3.org/2000/svg"/>'
FILES = {
    "catalog.toml": CATALOG,
    "mkdocs.yml": "theme:\n  logo: logo.svg\n  palette: {primary: teal}\n"
    "markdown_extensions:\n  - pymdownx.emoji:\n"
    "      emoji_index: !!python/name:material.extensions.emoji.twemoji\n"
    "      emoji_generator: !!python/name:material.extensions.emoji.to_svg\n",
    "pages/logo.svg": PICTURE,
    "pages/about.md": re.search(
        r"(?s)```markdown\n(.*?)```", (ROOT / "docs/publishing.md").read_text("utf-8")
    )[1],
    "pages/about.md.bak": "old",
    "pages/templates/x.md": "# X\n",
    "pages/notes/one.md": "# Sums of $k^m L_k$\n\n!!! note\n    ~~Gone~~[^1] :smile:\n\n[^1]: Adegoke\n\n"
    '[a](/about/) [b](/elsewhere/) [c](../families/p2q-1/#m30) <img src="p.svg">\n',
    "pages/notes/two.md": "# Two\n",
    "pages/notes/p.svg": PICTURE,
}


def write(folder, files):
    for name, text in files.items():
        (folder / "data" / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / "data" / name).write_text(text, encoding="utf-8")


@pytest.fixture(scope="module", params=["mkdocs", "zensical"])
def site(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("note")
    write(folder, FILES)
    result = run("build", "--generator", request.param, "--site-url", "https://example.org/sub/", cwd=folder)
    assert "'/elsewhere/' is no page of this site" in result.stderr
    return folder / "site"


def page(site, address):
    return (site / address / "index.html").read_text(encoding="utf-8")


def test_its_pages(site):
    assert 'href="../families/p2q-1/#m3"' in page(site, "about")
    one = page(site, "notes/one")
    for part in (
        '"../../about/">a',
        '"../../families/p2q-1/#m30"',
        'src="../p.svg"',
        "<del>",
        "footnote-ref",
        "twemoji",
    ):
        assert part in one
    assert "<title>Sums of k^m L_k" in one
    assert 'data-md-color-primary="teal"' in one
    assert re.search(r'<img src="[./]*logo.svg"', one)
    tabs = re.findall(r'class="md-tabs__link"[^>]*>\s*(.*?)\s*</a>', one, re.DOTALL)
    assert tabs[-3:] == ["About", "Notes", "Templates"]
    assert "X" in page(site, "templates/x")
    assert not list(site.rglob("*.bak"))


def test_our_pages_promise_only_what_it_has(site):
    assert "b-files" not in page(site, "downloads")
    assert "../sequences/" not in page(site, "theorems")
    assert not re.search("<del>|<mark>", page(site, "families/k") + page(site, ""))


def test_its_dataset_can_be_found_and_checked(site):
    dataset = json.loads(re.search(r'ld\+json">(.*?)</script>', page(site, "downloads"))[1])
    assert dataset["name"] == "Weighted Pell sums für alle </script>"
    assert [one["@type"] for one in dataset["creator"]] == ["Person", "Person", "Organization"]
    assert dataset["license"] == "https://spdx.org/licenses/BSD-3-Clause.html"
    for file in dataset["distribution"]:
        assert (site / file["contentUrl"].removeprefix("https://example.org/sub/")).is_file()
    citation = site / "downloads" / "CITATION.cff"
    assert "family-names: Zeta" in citation.read_text(encoding="utf-8")
    checker = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", "vendor.citation-file-format"]
    subprocess.run([*checker, "--default-filetype", "yaml", citation], check=True)
    ZipFile(site / "downloads" / "tables.zip").extractall("archive")
    for digest, name in map(str.split, (site / "downloads" / "SHA256SUMS").read_text().splitlines()):
        assert sha256(Path("archive", name)) == digest


def test_bibtex_keeps_the_title_and_knows_the_surnames(site):

    entry = html.unescape(
        re.sub("<[^>]*>", "", re.search(r'(?s)id="bibtex">(.*?)</code>', page(site, "cite"))[1])
    )
    Path("a.bib").write_text(entry, encoding="utf-8")
    Path("a.aux").write_text("\\citation{*}\n\\bibstyle{abbrv}\n\\bibdata{a}\n")
    subprocess.run([program("bibtex"), "a"], check=True, capture_output=True)
    listed = " ".join(Path("a.bbl").read_text(encoding="utf-8").split())
    assert "A.~Zeta, {\\'{E}}.~Borel, and {The Pell Society}" in listed
    assert "Weighted Pell sums" in listed


@pytest.mark.parametrize(
    ("licence", "is_linked"), [("mit", True), ("CC-BY-4.0", True), ("CC-BY-5.0", False), ("ours", False)]
)
def test_only_a_licence_of_the_spdx_list_gets_a_link(licence, is_linked):
    assert bool(Site(licence=licence).licence_address) == is_linked


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ("theme: [", "mkdocs.yml, line 1"),
        ("docs_dir: docs", "docs_dir cannot be set"),
        ("theme: readthedocs", "material"),
    ],
)
def test_settings_that_cannot_be_kept_are_refused(cli, settings, cause):
    write(Path(), {"catalog.toml": CATALOG, "mkdocs.yml": settings})
    result = cli("build")
    assert result.status == 2
    assert cause in result.err


def test_a_name_that_its_catalog_lacks_is_the_packaged_one(cli):
    write(Path(), {"catalog.toml": CATALOG})
    assert "Pell numbers" in cli("table", "pell").out
    assert cli("solve", "Pell(5)").out.startswith("Pell(5) = 29")


def test_a_watched_site_follows_edits_and_outlives_a_failure(tmp_path):
    write(tmp_path, {"catalog.toml": CATALOG, "pages/a.md": "# First\n"})
    log = tmp_path / "log"
    command = [sys.executable, "-m", "ledin", "serve", "--watch", "--port", "0"]
    with log.open("wb") as output, subprocess.Popen(command, stdout=output, stderr=output) as server:
        try:
            address = until(lambda: re.search(r"http://127\S+", log.read_text()), 180)[0]
            direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            write(tmp_path, {"pages/a.md": "# Broken $\\frac{1}$\n"})
            until(lambda: "last good site stays up" in log.read_text(), 180)
            assert "a.md, line 1" in log.read_text()
            assert b"First" in direct.open(address + "a/").read()
            write(tmp_path, {"pages/a.md": "# Second\n"})
            until(lambda: b"Second" in direct.open(address + "a/").read(), 180)
        finally:
            server.terminate()
