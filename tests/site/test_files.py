"""The default site as files: weights, links, the search index and the downloads."""

import gzip
import json
import re
import runpy
from fractions import Fraction
from html import unescape
from urllib.parse import urldefrag, urljoin, urlsplit

import openpyxl
import pytest

from support import published, rows
from support.commands import gp

BASE = "https://example.org/some/path/"


@pytest.fixture(scope="module")
def site(default_build):
    return default_build / "site"


@pytest.fixture(scope="module")
def pages(site):
    return {
        BASE + path.relative_to(site).as_posix().removesuffix("index.html"): path.read_text(encoding="utf-8")
        for path in site.rglob("*.html")
    }


def test_weights_suit_github_pages_and_phones(site):
    sizes = {path: path.stat().st_size for path in site.rglob("*") if path.is_file()}
    assert sum(sizes.values()) < 300e6
    assert max(sizes.values()) < 100e6
    assert max(size for path, size in sizes.items() if path.suffix == ".html") < 300e3


def test_search_index_is_small_and_holds_no_markup(site):
    text = (site / "search" / "search_index.json").read_text()
    assert len(text) < 1e6
    assert not [
        entry for entry in json.loads(text)["docs"] if re.search("<|&lt;", entry["title"] + entry["text"])
    ]


def test_every_link_and_anchor_works_under_a_sub_path(site, pages):
    anchors = {address: re.findall(r' id="([^"]+)"', html) for address, html in pages.items()}
    assert all(len(set(ids)) == len(ids) for ids in anchors.values())
    checked = set()
    for address, html in pages.items():
        for tag, link in set(re.findall(r'<(\w+) [^>]*?\b(?:href|src|action)="([^"]*)"', html)):
            target, anchor = urldefrag(urljoin(address, unescape(link)))
            if not target.startswith(BASE):
                assert tag == "a" and urlsplit(target).hostname != "example.org", (address, link)
            elif (target := target.partition("?")[0]) in pages:
                assert not anchor or anchor in anchors[target], (address, link)
            else:
                assert (site / target.removeprefix(BASE)).is_file(), (address, link)
            checked.add(target)
    assert checked >= pages.keys() - {BASE + "404.html"}


def test_sitemap_has_the_address_given_from_outside(site):
    assert (
        f"<loc>{BASE}sequences/pell/</loc>"
        in gzip.decompress((site / "sitemap.xml.gz").read_bytes()).decode()
    )


def test_each_sequence_shows_21_forms_and_each_variant_11(pages):
    counts = {
        (address.removeprefix(BASE).count("/"), html.count('<section class="formula"'))
        for address, html in pages.items()
        if re.search(r"/(sequences|families)/.", address)
    }
    assert counts == {(2, 21), (3, 11)}


def test_mathematics_is_printed_as_in_a_book(pages):
    unwanted = (
        r"<mn>[01]</mn>(<mi>|<msup>|<mrow>)|</mi><mn>[01]</mn></msup>|[+−]</mo><mo[^>]*>[+−]|[+−]</mo><mn>0<"
    )
    for address, html in pages.items():
        for formula in re.findall(r'<section class="formula".*?</section>', html, re.DOTALL):
            assert not re.search(unwanted, re.sub("<munderover>.*?</munderover>", "", formula)), address


@pytest.mark.parametrize("library", ["pandas", "pyarrow", "polars", "duckdb", "ledin", "pari"])
def test_recipe_as_printed_reads_every_constant(site, pages, tmp_path, monkeypatch, library):
    blocks = re.findall(r"<pre>(.*?)</pre>", pages[BASE + "downloads/"], re.DOTALL)
    recipes = [unescape(re.sub("<[^>]*>", "", block)) for block in blocks]
    (recipe,) = (text for text in recipes if re.search(rf"(import|from) {library}|{library}size", text))
    stored = rows.read(site / "downloads" / "constants.csv")
    monkeypatch.chdir(site / "downloads")
    if library == "pari":
        last = max(stored, key=lambda row: len(row["constant"]))
        key = f'["{last["sequence"]}", {last["m"]}, {last["r"]}]'
        printed = gp(f'{recipe}\nprint(#C, " ", mapget(C, {key}) == {last["constant"]})')
        assert printed == [f"{len(stored)} 1"]
    else:
        (tmp_path / "recipe.py").write_text(recipe)
        C = runpy.run_path(str(tmp_path / "recipe.py"))["C"]
        assert len(C) == len(stored)
        for row in (row for row in stored if len(row["constant"]) < 4000):
            assert C[row["sequence"], int(row["m"]), int(row["r"])] == Fraction(row["constant"])


def test_pages_give_the_counts_of_this_build(site, pages):
    for path in (site / "downloads").glob("*.csv"):
        count = f"{len(rows.read(path)):,}"
        assert f">{path.stem}</a></th><td>{count}</td>" in pages[BASE + "downloads/"]
        if path.stem not in ("sequences", "ranges"):
            assert f"<th>{path.stem}</th><td>{count}</td>" in pages[BASE + "cite/"]


def test_slices_and_b_files_hold_the_rows_of_their_sequence(site):
    downloads = site / "downloads"
    for name, column, value in (("constants", "sequence", "lucas"), ("variants", "sequence", "lucas")):
        own = [row for row in rows.read(downloads / f"{name}.csv") if row[column] == value]
        assert rows.read(downloads / "sequences" / "lucas" / f"{name}.csv") == own
    comment, *lines = (downloads / "sequences" / "lucas" / "b-constants-r0.txt").read_text().splitlines()
    K = published("A263968")
    assert (comment[0], len(lines), lines[: len(K)]) == (
        "#",
        1001,
        [f"{m} {term}" for m, term in enumerate(K)],
    )
    assert not (downloads / "sequences" / "pell" / "b-constants-r0.txt").exists()  # −1/2, …


def test_page_links_the_entries_that_its_numbers_match(pages):
    def linked(name):
        return set(re.findall(r"https://oeis.org/(A\d+)", pages[f"{BASE}sequences/{name}/"]))

    assert linked("fibonacci") >= {"A000045", "A000556", "A000557", "A014286", "A341723", "A341724"}
    assert "A263968" in linked("lucas") - linked("fibonacci")
    assert not linked("pell") & linked("fibonacci")


def sheets(build):
    book = openpyxl.load_workbook(build / "site" / "downloads" / "ledin-tables.xlsx")
    assert {(cell.data_type, cell.number_format) for sheet in book for row in sheet for cell in row} == {
        ("s", "@")
    }
    return {sheet.title: [tuple(cell or "" for cell in row) for row in sheet.values] for sheet in book}


def test_workbook_holds_the_shown_rows_as_text(small_build):
    for name, found in sheets(small_build).items():
        stored = rows.read(small_build / "data" / "tables" / f"{name}.csv")
        assert found == [
            tuple(stored[0]),
            *(tuple(row.values()) for row in stored if int(row.get("m", 0)) <= 20),
        ]


def test_workbook_makes_no_formula_of_catalog_text(hostile_build):
    assert sheets(hostile_build)["sequences"][2][1].endswith('=HYPERLINK("x")')
