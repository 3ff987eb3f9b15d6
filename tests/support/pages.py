"""Things that a visitor does on a page."""

import re

from playwright.sync_api import expect

CUBES = "∑k=1nk3F(k)=(n3−3n2+15n−31)F(n)+(n3−6n2+24n−50)F(n+1)+50"


def mathematics(locator):
    """The characters of a formula, in reading order."""
    return re.sub(r"\s", "", locator.text_content())


def copied(page, formula, label):
    formula.get_by_role("button", name="Copy").click()
    formula.get_by_role("button", name=label, exact=True).click()
    expect(formula.locator(".copy-status")).to_have_text(f"Copied {label}")
    return page.evaluate("navigator.clipboard.readText()")


def search(page, query):
    """The results in Material's search box, once they belong to this query."""
    box = page.locator(".md-search__input")
    box.click()
    box.fill("")
    box.press("End")
    expect(page.locator(".md-search-result__meta")).to_contain_text("Type to start", timeout=20_000)
    box.fill(query)
    box.press("End")
    expect(page.locator(".md-search-result__meta")).to_contain_text("matching document")
    return page.locator(".md-search-result__item > a")
