import io

import pytest
from PIL import Image
from playwright.sync_api import expect

from support.pages import ask


def test_from_the_navigation_to_a_law_and_its_row(visit):
    page = visit("")
    page.locator(".md-tabs").get_by_role("link", name="Laws").click()
    page.get_by_role("link", name="Cassini's identity").click()
    expect(page.locator("article")).to_contain_text("Simson's identity")
    page.locator("#pell_cassini header a").click()
    assert page.url.endswith("sequences/pell/facts/#pell_cassini")


@pytest.mark.parametrize(
    ("words", "address"),
    [
        ("Simson's identity", "laws/cassini/"),
        ("d'Ocagne", "laws/d-ocagne/"),
        ("candido identity", "laws/candido/"),
    ],
)
def test_the_box_knows_a_law_by_name(quiet, words, address):
    assert ask(quiet, words)["pages"][0]["address"] == address


@pytest.mark.parametrize(
    ("address", "key", "words"),
    [
        ("sequences/fibonacci/facts/", "fibonacci_doubling", "Binet's formula"),
        ("identities/listed/", "fibonacci-sum", "Induction hypothesis"),
    ],
)
def test_a_proof_opens_in_its_row_without_the_solver(visit, address, key, words):
    page, fetched = visit(address, width=360), []
    page.context.on("request", lambda request: "/runtime/" in request.url and fetched.append(request.url))
    row = page.locator(f"#{key}")
    row.get_by_role("link", name="Proof").click()
    expect(row).to_contain_text(words)
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    row.get_by_role("link", name="Proof").click()
    expect(row.locator(".proof")).to_be_hidden()
    assert not fetched


def test_a_proof_says_that_it_loads_and_survives_a_double_click_and_a_failure(visit):
    page, held = visit("sequences/fibonacci/facts/"), []
    row = page.locator("#fibonacci_explicit")
    page.route("**/proofs/**", lambda route: held.append(route))
    row.get_by_role("link", name="Proof").dblclick()
    expect(row.locator(".proof")).to_have_text("Loading the proof…")
    page.wait_for_timeout(100)
    held.pop().abort()
    expect(row.locator(".proof")).to_contain_text("could not be loaded")
    page.unroute("**/proofs/**")
    for _ in range(2):
        row.get_by_role("link", name="Proof").click()
    expect(row.locator(".proof")).to_contain_text("golden ratio")


def test_a_table_of_residues_keeps_its_numbers_whole_and_shows_that_it_scrolls(visit):
    page = visit("sequences/fibonacci/facts/", width=360)
    row = page.locator(".formula", has_text="Terms divisible by 5")
    row.get_by_role("link", name="Proof").click()
    table = row.locator(".values").nth(2)
    expect(table).to_be_visible()
    assert table.locator("tr").first.bounding_box()["height"] < 45
    picture = Image.open(io.BytesIO(table.screenshot())).convert("L")
    assert picture.getpixel((picture.width - 3, 3)) < picture.getpixel((3, 3)) - 30


def test_rows_have_titles_and_lead_only_to_a_law_that_fits(visit):
    page = visit("identities/sequences/fibonacci/")
    expect(page.locator("#fibonacci_h3m0 header a")).to_have_text(
        "Sum of Fibonacci numbers, every third term"
    )
    page.goto("sequences/tribonacci/facts/")
    expect(page.get_by_role("link", name="In general")).to_have_count(0)


def test_an_address_unfolds_its_row(visit):
    page = visit("sequences/fibonacci/facts/#mod250")
    expect(page.locator("#mod250 td").first).to_have_text("1500")  # OEIS A001175
    expect(page.locator("#mod250")).to_be_in_viewport()
