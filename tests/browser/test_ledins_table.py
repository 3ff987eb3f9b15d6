"""Ledin's table on the pages and in the box."""

import csv
import re
import subprocess
from fractions import Fraction

import pytest
from playwright.sync_api import expect

from ledin.release import VERSION
from support import plain
from support.commands import program
from support.drawn import BAD_BREAKS, BARE_BREAKS, CUT_NUMBERS, PAGES, WIDTHS
from support.pages import ask, copied, mathematics

ROW_3 = "P1(3,n)=n3−3n2+15n−31P2(3,n)=n3−6n2+24n−50C(3)=50K(3)=112"


@pytest.mark.parametrize("address", [*PAGES, "calculator/?p=5/3&m=30", "solve/?q=sum+k^64+Pell(k)"])
def test_every_digit_is_drawn_and_every_break_has_a_sign(visit, address):
    page = visit(address)
    expect(page.locator(".md-content mn").first).to_be_attached()
    for width in WIDTHS:
        page.set_viewport_size({"width": width, "height": 800})
        assert [page.evaluate(script) for script in (CUT_NUMBERS, BARE_BREAKS, BAD_BREAKS)] == [[]] * 3, width


@pytest.mark.parametrize("address", ["./", "ledin/", "ledin/3/"])
def test_a_row_holds_all_four_and_can_be_copied_and_cited(visit, address):
    page = visit(address)
    row = page.locator("#m3")
    cells = [mathematics(cell).rpartition("=")[2] for cell in row.locator(".math").all()]
    assert cells == ["n3−3n2+15n−31", "n3−6n2+24n−50", "50", "112"]
    assert copied(page, row, "Text").splitlines()[2:] == ["C(3) = 50", "K(3) = 112"]
    assert copied(page, row, "Citation") == (
        f"The Ledin tables authors (2026). Ledin tables, version {VERSION}. Ledin's table, m = 3. "
        f"{page.base}{address.replace('./', 'ledin/')}#m3"
    )
    for name, symbol in (("Fibonacci", "F"), ("Lucas", "L")):
        code, names = copied(page, row, f"Python for {name} numbers"), {}
        exec(code, names)
        assert code.startswith(f"# w stands for the {name} numbers.")
        assert names["T"](9) == plain.value(f"sum(k=1..9) k^3*{symbol}(k)")


def test_the_table_has_columns_where_there_is_room_and_else_stacks(visit):
    page = visit("ledin/")

    def edges(selector, edge):
        return set(
            page.eval_on_selector_all(
                selector, f"all => all.map((e) => Math.round(e.getBoundingClientRect().{edge}))"
            )
        )

    assert (
        len(edges("#m3 > td:not(.menu)", "top"))
        == len(edges(".forms td:nth-child(5) :is(mn, .long)", "right"))
        == 1
    )
    page.set_viewport_size({"width": 360, "height": 800})
    assert (len(edges("#m3 > td:not(.menu)", "top")), len(edges("#m3 > td:not(.menu)", "left"))) == (4, 1)
    assert page.locator("#triangle-P2 tbody tr").nth(3).locator("td").all_text_contents() == [
        "1",
        "−6",
        "24",
        "−50",
    ]


def test_a_long_row_starts_on_the_first_printed_page(visit, tmp_path):
    visit("ledin/64/").pdf(path=tmp_path / "row.pdf")
    first = subprocess.check_output([program("pdftotext"), "-l", "1", tmp_path / "row.pdf", "-"], text=True)
    assert len(re.findall(r"\d", first)) > 500


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_the_printed_table_has_its_columns(visit, tmp_path, paper):
    visit("ledin/").pdf(path=tmp_path / "table.pdf", format=paper)
    command = [program("pdftotext"), "-layout", "-l", "1", tmp_path / "table.pdf", "-"]
    lines = subprocess.check_output(command, text=True).splitlines()
    assert any(re.search(r"\b50 +112$", line) for line in lines)  # C(3) and K(3) end one line


def test_a_tablet_has_the_columns(visit):
    page = visit("ledin/", width=1024)
    cells = page.locator("#m3 > td:not(.menu)").all()
    assert len({cell.bounding_box()["x"] for cell in cells}) == 4


def test_the_last_page_equals_the_sums(visit):
    page = visit("ledin/100/")
    P1, P2, C, K = (
        line.partition(" = ")[2] for line in copied(page, page.locator("#m100"), "Text").splitlines()
    )
    for w, constant in (("F", C), ("L", K)):
        form = f"({P1})*{w}(n) + ({P2})*{w}(n + 1) + ({constant})"
        assert plain.value(form, n=7) == plain.value(f"sum(k=1..7) k^100*{w}(k)")
    assert mathematics(page.locator("#m100 .math").last) == f"K(100)={K}".replace("-", "−")


def test_a_catalog_without_lucas_numbers_shows_what_it_has(visit, small_build):
    page = visit("", small_build)
    assert mathematics(page.locator("#m3 .math").first) == "n3−3n2+15n−31"
    page.goto("ledin/6/")
    assert mathematics(page.locator("#m6 .math").last) == "C(6)=−53888"


def test_fibonacci_and_lucas_offer_their_table_first_and_link_to_each_other(visit):
    page = visit("sequences/fibonacci/")
    expect(page.locator("#p0")).to_be_in_viewport()
    page.get_by_role("link", name="Lucas numbers", exact=True).click()
    expect(page.get_by_role("link", name="Fibonacci numbers", exact=True)).to_be_visible()


def test_the_box_gives_ledin_forms(quiet):
    for typed, meant in {
        "sum k^6 L(k)": "k^6*L(k)",
        "sum(k=1..n) k^13*F(k)": "k^13*F(k)",
        r"\sum_{k=1}^n k^9 F_k": "k^9*F(k)",
        r"$\sum_{i=1}^{n} i^{12} \cdot L_{i}$": "k^12*L(k)",
        "sum(k=1..n) k^64*F(k)": "k^64*F(k)",
        "sum k^30 pell(k)": "k^30*Pell(k)",
        "sum k^21 Tri(k)": "k^21*Tri(k)",
        "sum k^22 Le(k)": "k^22*Le(k)",
        "sum (-1)^k k^7 F(k)": "(-1)^k*k^7*F(k)",
        "sum k^8 J(2k)": "k^8*J(2*k)",
        "sum k^5 F(k)^2": "k^5*F(k)^2",
    }.items():
        result = ask(quiet, typed)["result"]
        assert plain.value(result, n=6) == plain.value(f"sum(k=1..6) {meant}"), typed
    ask(quiet, "sum(k=1..n) k^64*F(k)")
    expect(quiet.locator("#answer a[href$='ledin/64/']")).to_be_visible()
    ask(quiet, "sum(k=1..n) k*F(k)")
    assert mathematics(quiet.locator("#answer .ledin-form")).endswith("=(n−1)Fn+(n−2)Fn+1+2")


def test_the_box_takes_no_other_sum_for_a_tabulated_one(visit, small_build):
    page = visit("solve/", small_build)
    for text in (
        *(
            "sum k^1 0 F(k)",
            "sum k^2 F(k+1)",
            "sum k^2 F_k+1",
            "sum(k=0..n) k^0*F(k)",
            "sum(j=1..n) k^2*F(j)",
        ),
        *(
            "sum k^2/F(k)",
            "sum k^2*F(k) = 1",
            "sum k^2**F(k)",
            "sum k^2 + F(k)",
            "sum k^2 F(n)",
            "sum k^2 xF(k)",
        ),
    ):
        assert "error" in ask(page, text), text


def test_the_box_gives_numbers(quiet, default_tables):
    with (default_tables / "constants.csv").open(encoding="utf-8") as file:
        stored = {(r["sequence"], r["m"]): r["constant"] for r in csv.DictReader(file) if r["r"] == "0"}
    for text, key in (
        ("K(9)", ("lucas", "9")),
        ("C(12)", ("fibonacci", "12")),
        ("C(500)", ("fibonacci", "500")),
    ):
        assert Fraction(ask(quiet, text)["result"]) == Fraction(stored[key])
    for text, value in {  # A001175, A001176 and A000071
        "pisano period 250": "1500",
        "Pisano period of 1000": "1500",
        "period of lucas mod 10": "12",
        "sum of the first 10 Fibonacci numbers": "143",
        "sum of the squares of the first 5 Fibonacci numbers": "40",
    }.items():
        assert ask(quiet, text)["result"] == value, text
    ask(quiet, "P1 P2 for m = 3")
    assert mathematics(quiet.locator("#answer .formula")) == ROW_3


def test_the_box_names_what_it_finds(quiet):
    assert ask(quiet, "What is P2 for m = 11?")["pages"][0]["address"] == "ledin/11/"
    assert ask(quiet, "783890")["pages"][0]["title"] == "Ledin's table: C(7)"
    for number in ("A014286", "A005923"):
        assert ask(quiet, number)["pages"][0]["title"].startswith(number)


def test_the_box_leads_to_rows_and_columns(quiet):
    for text, address in {
        "Ledin's table": "ledin/",
        "Ledin constants": "ledin/",
        "-3, 4, -18, 112, -930": "ledin/#m0",
        "783890": "ledin/#m7",
        "C(m)": "ledin/",
        "Theorem 7": "theorems/#theorem-7",
        "Brousseau": "theorems/",
        "A000556": "ledin/#P1",
        "A000557": "ledin/#C",
    }.items():
        assert ask(quiet, text)["pages"][0]["address"] == address, text
    indices, values = ask(quiet, "sum of even Fibonacci numbers")["pages"]
    assert (indices["address"], "even indices" in indices["title"]) == ("sequences/fibonacci/h2/", True)
    assert values["title"].endswith("the terms that are even, F(3k)")
