"""A short tour in Firefox and in WebKit. Chromium gets the long one."""

import json
from urllib.parse import quote

import pytest

from support.drawn import BAD_BREAKS, BARE_BREAKS, CUT_NUMBERS, PAGES, WIDTHS
from support.pages import serving
from support.webdriver import launched

# Terms that are spread over two lines, and any Σ that was enlarged twice, and so touches its limits.
FLAWS = """[...document.querySelectorAll(".math math")].filter((term) => {
    const boxes = [...term.children].map((part) => part.getBoundingClientRect());
    const isBroken = boxes.some((box, i) => i && box.left < boxes[i - 1].left);
    const sign = term.querySelector("munderover > mo")?.getBoundingClientRect();
    return isBroken || sign?.width > 1.8 * parseFloat(getComputedStyle(term).fontSize);
}).map((term) => term.textContent)"""


@pytest.fixture(scope="module", params=["firefox", "webkit"])
def engine(request, tmp_path_factory, default_build):
    with (
        serving(default_build / "site") as base,
        launched(request.param, tmp_path_factory.mktemp("home")) as one,
    ):
        one.send("SetWindowRect", {"width": 520, "height": 900})
        one.base = base
        yield one


@pytest.mark.parametrize(
    "address", ["sequences/pell/x1over2/", "sequences/fibonacci/", "method/", "theorems/", "properties/"]
)
def test_formulas_break_only_between_terms(engine, address):
    engine.goto(engine.base + address)
    assert engine.evaluate("document.querySelectorAll('.math munderover').length") > 5
    assert not engine.evaluate(FLAWS)
    assert engine.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_copy_reaches_the_clipboard(engine, cli):
    engine.goto(engine.base + "sequences/fibonacci/")
    engine.click("#m3 .copy > button")
    engine.click("#m3 .copy-menu button:nth-child(2)")
    assert engine.wait_for("document.querySelector('#m3 .copy-status').textContent") == "Copied LaTeX"
    engine.goto(engine.base + "lookup/")
    engine.paste("#numbers")
    pasted = engine.wait_for("document.getElementById('numbers').value")
    assert pasted + "\n" == cli("form", "fibonacci", "-m", 3, "--format", "latex", "--subscripts").out


def test_lookup(engine):
    engine.goto(engine.base + "lookup/?q=1,5,31,257")
    assert engine.wait_for("document.querySelector('#lookup-results a')?.href").endswith("fibonacci/#m1")


def test_calculator(engine):
    engine.goto(engine.base + "calculator/?m=40&r=1&n=10^17&mod=10**9%2B7")
    assert engine.wait_for("document.getElementById('result-value').textContent") == "711355591"
    assert not engine.evaluate(FLAWS)


def test_solve(engine, solver_build, cli):
    claim = "sum(k=1..n) L(k) = L(n+2) - 1"
    engine.goto(engine.base + "solve/?q=" + quote(claim))
    result = engine.wait_for("document.getElementById('answer').dataset.result")
    assert result + "\n" == cli("check", claim, "--format", "json").out
    assert engine.evaluate("document.documentElement.scrollWidth <= innerWidth")


@pytest.mark.parametrize("address", PAGES)
def test_every_digit_is_drawn(engine, address):
    """A frame gives the page a phone's width, which is less than a window can have."""
    if not engine.evaluate("location.pathname.endsWith('/cite/')"):
        engine.goto(engine.base + "cite/")
    engine.evaluate(
        f"""void (document.body.innerHTML = '<iframe src="../{address}" height="700"></iframe>')"""
    )
    engine.wait_for(
        "frames[0].document.readyState === 'complete' && !!frames[0].document.querySelector('mn')"
    )
    for width in WIDTHS:
        engine.evaluate(f"document.querySelector('iframe').style = 'border: 0; width: {width}px'")
        assert engine.wait_for(f"frames[0].innerWidth === {width}")
        for script in (CUT_NUMBERS, BARE_BREAKS, BAD_BREAKS):
            assert not engine.evaluate(f"frames[0].eval({json.dumps(script)})"), width
