"""The page table/, against the command."""

import shlex
from pathlib import Path

import pytest

from support.pages import serving
from support.webdriver import launched

REQUESTS = [
    "sequences=pell,lucas&pq=k,-1&m=3..8&weight=-1&column=constant",
    "pq=1+i,-1&pq=2x,1&m=0..3&terms=2,3",
    "recurrence=1,1,1&m=0..2&shift=r&symbol=T",
    "sequences=fibonacci&m=100&coefficients=1&column=P1",
]
DOWNLOADS = {"CSV": "csv", "LaTeX": "latex", "JSON": "json", "Markdown": "markdown", "HTML": "html"}


def state(page):
    return page.wait_for_selector("#table[data-state]", state="attached", timeout=120_000).get_attribute(
        "data-state"
    )


def command(page):
    return shlex.split(page.inner_text("#table-command"))[1:]


def ask(page, query):
    page.evaluate(
        "(query) => { history.pushState(null, '', query); dispatchEvent(new Event('popstate')); }",
        f"?{query}",
    )
    return state(page)


def downloaded(page, label):
    with page.expect_download() as download:
        page.get_by_role("button", name=label, exact=True).click()
    return Path(download.value.path()).read_bytes()


def test_each_download_is_what_its_command_prints(visit, solver_build, cli):
    page = visit("table/")
    for query in REQUESTS:
        assert ask(page, query) == "done", page.inner_text("#table")
        for label, format in DOWNLOADS.items():
            assert downloaded(page, label).decode() == cli(*command(page), "--format", format).out
    assert command(page) == ["table", "fibonacci", "-m", "100", "--coefficients", "--column", "P1"]
    cli(*command(page), "-o", "table.xlsx")
    assert downloaded(page, "Excel")[:2] == Path("table.xlsx").read_bytes()[:2] == b"PK"


def test_it_refuses_as_the_command_does(visit, solver_build, cli):
    page = visit("table/")
    for query in (
        "pq=1,0",
        "m=6000",
        "step=h",
        "pq=k,-1&m=500",
        "sequences=<b>x</b>",
        "label=a b",
        "terms=1,1",
    ):
        assert ask(page, query) == "error"
        assert f"error: {page.inner_text('#table')}\n" == cli(*command(page)).err
    assert ask(page, "m=0..900&coefficients=1") == "error"
    assert "50 MB" in page.inner_text("#table")
    assert ask(page, "wieght=-1") == "error"
    assert "no option “wieght”" in page.inner_text("#table")


def test_the_form_makes_a_link_and_can_be_stopped(visit, solver_build):
    page = visit("table/", width=360)
    page.fill("#field-pq", "1+i,-1; 2,-1")
    page.fill("#field-m", "0..2")
    page.keyboard.press("Enter")
    assert page.url.endswith("table/?pq=1%2Bi,-1&pq=2,-1&m=0..2")
    assert "Loading" in page.inner_text("#table-status")
    page.click("#stop")
    assert (state(page), page.inner_text("#table")) == ("error", "Stopped.")
    page.reload()
    assert state(page) == "done"
    assert page.locator("#table table").count() == 2
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_a_stored_table_links_to_itself(visit, solver_build):
    page = visit("sequences/pell/x-1/")
    stored = page.request.get(page.url + "table.csv").text()
    page.get_by_role("link", name="Change this table").click()
    assert state(page) == "done"
    assert downloaded(page, "CSV").decode() == stored


def test_a_site_without_the_solver_offers_the_command(visit, small_build):
    page = visit("table/?sequences=it's&weight=-1", small_build)
    assert state(page) == "error"
    assert command(page) == ["table", "it's", "--weight", "-1"]


@pytest.mark.slow
def test_in_firefox(solver_build, cli, tmp_path):
    with serving(solver_build / "site") as base, launched("firefox", tmp_path) as firefox:
        firefox.goto(f"{base}table/?{REQUESTS[0]}&layout=columns")
        assert firefox.wait_for("document.getElementById('table').dataset.state") == "done"
        words = shlex.split(firefox.evaluate("document.getElementById('table-command').textContent"))
        printed = cli(*words[1:], "--format", "html").out
        parsed = "Object.assign(document.createElement('div'), {innerHTML: %r}).innerHTML"
        assert firefox.evaluate("document.getElementById('table').innerHTML").strip() == (
            firefox.evaluate(parsed % printed).strip()
        )
