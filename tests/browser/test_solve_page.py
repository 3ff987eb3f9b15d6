import json
from urllib.parse import quote, urlencode

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from support import plain
from support.pages import answered, ask, copied, mathematics, serving

QUESTIONS = [
    ("solve", r"\sum_{k=1}^n kF_k"),
    ("solve", "sum(k=0..n) binomial(n+k,2k)*F(k)"),
    ("solve", "sum(k=1..n) k*w(k+r)"),
    ("solve", "Sum_{k>=0} k^2*F(k)/2^k"),
    ("solve", "sum(k=1..inf) F(k)"),
    ("solve", "F(10) - 50"),
    ("check", "Fₙ₊₂Fₙ − Fₙ₊₁² = (−1)ⁿ"),
    ("check", "F_1 + F_3 + ... + F_{2n-1} = F_{2n}"),
    ("check", "F(n^2) >= 0"),
    ("solve", "a(n) = 2a(n-1) - 5a(n-2) + n, a(0)=1, a(1)=2"),
    ("solve", "F(n) mod 1000"),
    ("solve", "lim(n->inf) Tri(n+2)/Tri(n)"),
    ("solve", "sum(k=1..inf) 1/F(k)"),
    ("check", "Prove that Fn < 1.6^n for all positive integers n"),
    ("guess", "0, 1, 3, 9, 21, 46, 94, 185, 353, 659, 1209, 2188, 3916"),
    ("guess", "2 3 5 7 11 13 17 19"),
]


def test_the_page_answers_as_the_commands_do(visit, solver_build, cli):
    page = visit("solve/", width=360)
    for command, text in QUESTIONS:
        assert ask(page, text) == json.loads(cli(command, text, "--format", "json").out), text
        assert page.locator("#answer").get_attribute("data-state") == "done"
        assert page.evaluate("new URLSearchParams(location.search).get('q')") == text
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), text
    page.go_back()
    expect(page.locator("#answer")).to_contain_text("3 spare terms")

    hostile = "<img src=x onerror=window.hacked=1>"
    assert ask(page, hostile)["status"] == 2
    expect(page.locator("#answer")).to_contain_text(hostile[:30])
    assert not page.locator("img[src=x]").count()

    assert ask(page, "sum(k=1..n) 1/F(k)")["status"] == 3
    page.get_by_label("Its value at").fill("9")
    page.keyboard.press("Enter")
    expect(page.locator("#value")).to_have_text(str(plain.value("sum(k=1..9) 1/F(k)")))


def test_an_offered_reading_is_a_button_and_a_long_request_can_be_stopped(visit, solver_build):
    page = visit("solve/", width=360)
    assert ask(page, "My notes say that F(n+2) < 2^n")["suggestions"] == ["F(n + 2) < 2^n"]
    assert page.locator(".offers button math").count()
    page.get_by_role("button", name="F(n + 2) < 2^n").click()
    expect(page.locator("#answer")).to_contain_text("false: at n")

    page.locator("#question").fill("sum(k=1..n) k^900*F(k)")
    page.keyboard.press("Enter")
    page.get_by_role("button", name="Stop").click()
    assert answered(page)["error"] == "Stopped."
    assert ask(page, "F(12)")["result"] == "144"


def test_from_the_home_page_to_a_proof_a_copy_and_a_value(visit, solver_build, cli):
    page, fetched = visit("", color_scheme="dark"), []
    page.context.on("request", lambda request: "/runtime/" in request.url and fetched.append(request.url))
    page.goto("solve/")
    page.goto("./")
    page.locator("#question").focus()
    assert not fetched
    page.locator(".examples a").first.click()
    answered(page)
    expect(page.get_by_role("status").first).to_contain_text("Answer ready: proven for all n >= 0")
    assert mathematics(page.locator("#answer .math")) == "∑k=1nkFk=nFn+2−Fn+3+2"
    expect(page.locator("#steps")).to_contain_text("Proof by induction")
    program = cli("solve", "sum(k=1..n) k*F(k)", "--format", "pari").out
    assert copied(page, page.locator("#answer"), "PARI/GP") + "\n" == program
    assert not Axe().run(page, context=".md-content").violations_count

    assert not fetched
    ask(page, "F(13)")
    fetched.clear()
    let, text = "a(n) = 2a(n-1) + 1, a(0) = 0", "sum(k=1..n) a(k)"
    page.goto("solve/?" + urlencode({"q": text, "let": let, "at": "10^18", "mod": "10^9+7"}))
    answered(page)
    expect(page.locator("#value")).to_have_text(
        str((pow(2, 10**18 + 1, 10**9 + 7) - 10**18 - 2) % (10**9 + 7))
    )
    assert not [address for address in fetched if address.endswith((".wasm", ".whl", ".zip"))]


def test_the_box_hands_over_the_plain_syntax(visit):
    page = visit("solve/")
    assert ask(page, "sum of the first 10 squares")["result"] == "385"
    for text in ("sum of the first 10 Bell numbers", "period of 10"):
        assert "result" not in ask(page, text), text
    assert ask(page, "square of the sum of the first 5 Fibonacci numbers").get("result") in (None, "144")
    assert ask(page, "pisano period 1001")["read"] == "F(n) mod 1001"
    page.goto("solve/?" + urlencode({"q": "sum k^7 F(k)", "at": "2"}))
    answered(page)
    expect(page.locator("#value")).to_have_text(str(1 + 2**7))
    assert ask(page, "F(10)")["result"] == "55"
    assert "at=" not in page.url


def test_a_failed_download_is_reported(browser, solver_build):
    with serving(solver_build / "site") as base, browser.new_context() as context:
        context.route("**/*.wasm", lambda route: route.fulfill(status=503))
        page = context.new_page()
        page.goto(base + "solve/?q=F(5)")
        assert "could not be loaded" in answered(page)["error"]


def test_a_wrong_reply_is_not_kept(browser, solver_build):
    with serving(solver_build / "site") as base, browser.new_context() as context:
        context.route("**/ledin.zip", lambda route: route.fulfill(status=200, body="<html>Sign in</html>"))
        page = context.new_page()
        page.goto(base + "solve/?q=F(5)")
        assert "damaged" in answered(page)["error"]
        context.unroute("**/ledin.zip")
        page.reload()
        assert answered(page)["result"] == "5"


def test_without_the_runtime_the_page_says_where_else_to_go(visit, small_build):
    page = visit("solve/?q=" + quote("sum(k=1..n) F(k)*F(k+7)"), small_build)
    assert "no solver" in answered(page)["error"]
    expect(page.locator("#lacking").get_by_role("link", name="calculator")).to_be_visible()


@pytest.mark.parametrize("address", ["identities/listed/", "identities/sequences/lucas/"])
def test_an_identity_has_a_link_a_copy_menu_and_a_proof(visit, cli, address):
    page, text = visit("identities/#sury", width=360), "sum(k=0..n) 2^k*L(k)"
    expect(page.locator("#sury")).to_be_in_viewport()
    page.goto(address + "#sury")
    card = page.locator("#sury")
    assert mathematics(card.locator(".math")) == "∑k=0n2kLk=2n+1Fn+1"
    assert copied(page, card, "Python") + "\n" == cli("solve", text, "--format", "python").out
    assert copied(page, card, "Link") == page.base + address + "#sury"
    assert (
        card.get_by_role("link", name="Proof").evaluate("(a) => new URL(a.href).searchParams.get('q')")
        == text
    )
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


@pytest.mark.parametrize("name", ["sequences.json", "pyodide.mjs", "pyodide.asm.mjs", "pyodide-lock.json"])
@pytest.mark.parametrize("status", [404, 200])
def test_a_missing_or_changed_file_is_named_with_the_advice_to_reload(browser, solver_build, name, status):
    with serving(solver_build / "site") as base, browser.new_context() as context:
        context.route(f"**/{name}", lambda route: route.fulfill(status=status, body="{}"))
        page = context.new_page()
        page.goto(base + "solve/?q=F(5)")
        message = answered(page)["error"]
        assert name in message
        assert "reload the page" in message
