"""What the box answers without the runtime, and the pages of facts."""

import csv
import json
import random
from urllib.parse import quote

import pytest
from playwright.sync_api import expect

from support.pages import answered, ask, copied, mathematics


def test_words_lead_to_the_page_that_is_meant(quiet):
    for words, address in {
        "cassini": "laws/cassini/",
        "d'ocagne pell": "sequences/pell/facts/#pell_d-ocagne",
        "Catalan's identity for Lucas numbers": "sequences/lucas/facts/#lucas_catalan",
        "pisano period": "sequences/fibonacci/facts/#periods",
        "binet lucas": "sequences/lucas/facts/#lucas_explicit",
        "cesaro jacobsthal": "sequences/jacobsthal/facts/#jacobsthal_cesaro",
        "pell squares": "sequences/pell/s2/",
        "A000129": "sequences/pell/",
        "sury": "identities/listed/#sury",
    }.items():
        ask(quiet, words)
        assert quiet.locator("#answer").get_attribute("data-state") == "done"
        assert quiet.locator("#answer a").first.get_attribute("href") == quiet.base + address, words


def test_examples_and_rows_are_answered_as_the_commands_do(quiet, default_tables, cli):
    questions = []
    for name, column, command in (("identities", "sum", "solve"), ("statements", "text", "check")):
        with (default_tables / f"{name}.csv").open(encoding="utf-8") as file:
            questions += [
                (command, row[column]) for row in random.Random(1).sample(list(csv.DictReader(file)), 15)
            ]
    examples = quiet.locator(".examples a").all_text_contents()
    questions += zip(("solve", "solve", "check", "solve", "guess"), examples, strict=True)
    for command, text in [*questions, ("check", "sum(k=1..n) F(k) = F(n + 2) - 1")]:
        assert ask(quiet, text.replace(" + ", "+").replace("(", " (")) == json.loads(
            cli(command, text, "--format", "json").out
        ), text


def test_a_row_leads_to_its_page_and_its_proof(visit, solver_build):
    page = visit("solve/?q=" + quote("F(n) | F(m*n)"))
    answered(page)
    expect(page.locator("#answer").get_by_role("link", name="Divisibility sequence")).to_be_visible()
    page.get_by_role("button", name="Show the proof").click()
    expect(page.locator("#steps")).to_contain_text("strong induction", timeout=90_000)


@pytest.mark.parametrize("saves_data", [False, True])
def test_typing_starts_the_download_unless_data_is_saved(visit, solver_build, saves_data):
    page = visit("")
    page.add_init_script(
        "Object.defineProperty(navigator, 'connection', "
        f"{{ value: {{ saveData: {json.dumps(saves_data)} }} }})"
    )
    page.reload()
    page.locator("#question").press_sequentially("F(n) < 3^n")
    page.wait_for_load_state("networkidle")
    if not saves_data and not any("solve/worker" in worker.url for worker in page.workers):
        page.wait_for_event("worker")
    assert any("solve/worker" in worker.url for worker in page.workers) != saves_data


def test_without_the_runtime_words_and_terms_still_work(visit, small_build):
    page = visit("solve/", small_build)
    for text, address in (("mersenne", "sequences/mersenne/"), ("1, 5, 23, 71", "sequences/fibonacci/#m2")):
        ask(page, text)
        assert page.locator("#answer a").first.get_attribute("href") == page.base + address


def test_a_fact_has_an_anchor_copies_a_citation_and_a_proof(visit):
    page = visit("sequences/pell/facts/#pell_cassini", width=360)
    card = page.locator("#pell_cassini")
    expect(card).to_be_in_viewport()
    assert mathematics(card.locator(".math")) == "Pelln−1Pelln+1−Pelln2=(−1)n"
    text = copied(page, card, "Text")
    assert text == "Pell(n - 1)*Pell(n + 1) - Pell(n)^2 = (-1)^n"
    assert copied(page, card, "Citation").endswith(
        f". Facts about Pell numbers, Cassini's identity. {page.url}"
    )
    assert (
        card.get_by_role("link", name="Proof").evaluate("(a) => new URL(a.href).searchParams.get('q')")
        == text
    )
    expect(page.locator(".plot .dots")).to_be_visible()
    assert page.locator(".md-tabs__item").count() <= 10
