"""A site with its own name and pages."""

import json
import re
import shutil
import zipfile
from pathlib import Path

import pytest

from support.commands import run

TITLE = 'Pell <b>& "sums"</b>: 100% {x}_1'
CATALOG = f"""
[site]
title = '{TITLE}'
authors = ["A. Näme", "B. & C."]
version = "2.1"
license = "CC-BY-4.0"
doi = "10.5281/zenodo.123"
repository = "https://example.org/pell"

[[family]]
p = 2
q = -1
max_m = 3
"""
ABOUT = """# About us

The sum $\\sum_k k^2 P_k$ costs $5 or $10, {{ 1 + 1 }} and `$x$` stay.

$$a_1 * b_2 * c_3$$

A [row](../families/p2q-1/#m2), the [data](../downloads/polynomials.csv) and a ![plot](plot.png).
"""


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("own")
    (folder / "data" / "pages").mkdir(parents=True)
    (folder / "data" / "catalog.toml").write_text(CATALOG, encoding="utf-8")
    (folder / "data" / "pages" / "about.md").write_text(ABOUT, encoding="utf-8")
    (folder / "data" / "pages" / "index.md").write_text("Welcome to [us](about.md).\n", encoding="utf-8")
    (folder / "data" / "pages" / "plot.png").write_bytes(b"\x89PNG\xff")
    (folder / "data" / "pages" / ".about.md.swp").write_bytes(b"\xff")
    run("build", cwd=folder)
    return folder


def page(built, address):
    return (built / "site" / address / "index.html").read_text(encoding="utf-8")


def test_the_name_reaches_pages_and_downloads_as_text(built):
    home, downloads = page(built, ""), built / "site" / "downloads"
    assert "<b>&" not in home
    assert "Pell &lt;b&gt;&amp;" in home[home.index("<header") : home.index("</header>")]
    footer = home[home.index("<footer") :]
    for part in ("A. Näme", "version 2.1", "CC-BY-4.0", "zenodo.123", "example.org/pell", "Ledin tables"):
        assert part in footer
    assert home.index("Welcome to") < home.index('class="by-m"')
    assert "100&#92;% &#92;&#123;x&#92;&#125;&#92;&#95;1" in page(built, "cite")
    package = json.loads((downloads / "datapackage.json").read_bytes())
    assert (package["title"], package["version"], package["licenses"][0]["name"]) == (
        TITLE,
        "2.1",
        "CC-BY-4.0",
    )
    assert (
        "CC0"
        not in page(built, "downloads")
        + zipfile.ZipFile(downloads / "tables.zip").read("LICENSE.txt").decode()
    )
    assert "doi:10.5281/zenodo.123" in (built / "site/assets/js/settings.js").read_text()


def test_a_page_is_typeset_and_is_no_template(built):
    about = page(built, "about")
    assert about.count("<math") == 2
    assert "costs $5 or $10, {{ 1 + 1 }} and <code>$x$</code> stay" in about
    assert "<em>" not in about
    assert 'href="about/"' in page(built, "")
    assert not list((built / "site").rglob("*.swp"))


def test_empty_sections_leave_the_navigation_and_the_search(built):
    index = json.loads((built / "site/search/search_index.json").read_bytes())
    sections = {entry["location"].partition("/")[0] for entry in index["docs"]}
    assert "about" in sections
    for address in ("laws", "identities", "sequences"):
        assert address not in sections
        assert f'href="{address}/"' not in page(built, "")
        assert "<h1" in page(built, address)


def test_the_tables_and_the_downloads_are_two_files(built):
    assert not (built / "data/tables/polynomials.csv").samefile(built / "site/downloads/polynomials.csv")


def test_a_statement_does_not_take_the_anchor_of_a_section(tmp_path):
    catalog = """
    tables = { max_m = 0 }
    facts = { periods = true }
    sequence = [{ id = "fibonacci", symbol = "F", horadam = { a = 0, b = 1, p = 1, q = -1 } }]
    statement = [{ id = "periods", text = "F(n) < 2^n" }]
    """
    (tmp_path / "own.toml").write_text(catalog)
    run("build", "--catalog", "own.toml", cwd=tmp_path)
    (replies,) = (tmp_path / "site").rglob("facts/answers/0.json")
    (reply,) = json.loads(replies.read_bytes())
    assert reply["anchor"] == "statement.periods"
    assert (tmp_path / "site" / "proofs" / f"{reply['proof']}.json").is_file()
    anchors = re.findall(r' id="([^"]+)"', page(tmp_path, reply["page"]))
    assert (anchors.count("statement.periods"), anchors.count("periods")) == (1, 1)


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("more.md", "[x](../families/p2q-1/#m9)", "leads nowhere"),
        ("more.md", "[x](gone.md)", "leads nowhere"),
        ("more.md", "one\n$\\frac{1}{$", "line 2"),
        ("more.md", "$\\nosuch x$", "Unknown command"),
        ("cite.md", "# Mine", "clashes"),
    ],
)
def test_a_fault_in_a_page_is_named_and_costs_no_work(built, tmp_path, name, text, cause):
    copy = shutil.copytree(built, tmp_path / "copy")
    (copy / "data" / "pages" / name).write_text(text)
    cached = sorted((copy / ".ledin" / "cache").glob("*/.ledin-seal.json"))
    assert re.search(f"{name}.*{cause}", run("build", cwd=copy, status=2).stderr)
    assert cached and all(seal.exists() for seal in cached)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("version = true", "version"),
        ('doi = "zenodo"', "a DOI"),
        ('repository = "javascript:alert(1)"', "an address"),
        ('licence = "MIT"\nlicense = "MIT"', "one key"),
        ('titel = "x"', "did you mean 'title'"),
    ],
)
def test_a_wrong_key_is_told(cli, line, cause):
    Path("own.toml").write_text(f"[[family]]\np = 2\nq = -1\nmax_m = 1\n[site]\n{line}\n")
    assert cause in cli("compute", "--catalog", "own.toml").err
