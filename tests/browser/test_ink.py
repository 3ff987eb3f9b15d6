"""What is drawn does not depend on the visitor's fonts. These tests look at pixels, and not at markup."""

import base64
import io
import os
import re
from contextlib import contextmanager
from html import unescape
from pathlib import Path

import pytest
from fontTools.ttLib import TTFont
from PIL import Image

from support import ROOT
from support.commands import missing, program
from support.pages import serving
from support.webdriver import launched, until

FONTS = {"Noto": "NotoSerif-Regular.ttf", "DejaVu": "DejaVuSerif.ttf"}
# The markup that the printers write for each sign, put into a page of the site.
SAMPLES = {
    "radical": "<msqrt><mn style='color: transparent'>5</mn></msqrt>",
    "sum": "<munderover><mo>∑</mo><mspace/><mspace/></munderover>",
    "binomial": "<mrow><mo>(</mo><mfrac linethickness='0' style='color: transparent'>"
    "<mi>n</mi><mi>k</mi></mfrac><mo>)</mo></mrow>",
    "unequal": "<mo>≠</mo>",
    "equal": "<mo>=</mo>",
}
EM = 60  # pixels
SHOW = """void (document.body.innerHTML = `<div class="md-typeset"
    style="position: fixed; inset: 0; color: #000; background: #fff; font-size: {em}px">
    <p class="math" style="margin: 0; padding: 20px 80px"><math>{markup}</math></p></div>`)"""


def only_these_fonts(family, folder):
    """The setting that hides all of the system's fonts but one family."""
    found = next(Path("/usr/share/fonts").rglob(FONTS[family]), None) or missing(
        f"the {family} fonts are not installed"
    )
    default = f'<match><edit name="family" mode="append_last"><string>{family} Serif</string></edit></match>'
    (folder / "fonts.conf").write_text(
        f"<fontconfig><dir>{found.parent}</dir><cachedir>{folder}</cachedir>{default}</fontconfig>"
    )
    return {"FONTCONFIG_FILE": str(folder / "fonts.conf")}


@contextmanager
def drawing(engine, fonts, address, browser, folder, has_font=True):
    """Gives a function that runs a script, and one that takes a screenshot."""
    if engine == "firefox":
        with launched(engine, folder, fonts) as one:
            one.goto(address)
            yield one.evaluate, lambda: base64.b64decode(one.send("TakeScreenshot", {"full": False}))
        return
    path = program("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
    with browser.browser_type.launch(executable_path=path, env=os.environ | fonts) as own:
        page = own.new_page()
        if not has_font:
            page.route("**/*.woff2", lambda route: route.abort())
        page.goto(address)
        yield page.evaluate, page.screenshot


def ink(evaluate, screenshot, sample):
    """The width and the height of what is drawn, in em."""
    evaluate(SHOW.format(em=EM, markup=SAMPLES[sample]))
    until(lambda: evaluate("(document.body.offsetWidth, document.fonts.status === 'loaded')"))
    dark = (
        Image.open(io.BytesIO(screenshot()))
        .convert("L")
        .crop((0, 0, 400, 300))
        .point(lambda grey: grey < 128)
    )
    left, top, right, bottom = dark.getbbox() or (0, 0, 0, 0)
    return (right - left) / EM, (bottom - top) / EM


@pytest.mark.parametrize("engine", ["chromium", "firefox"])
def test_signs_are_drawn_alike_under_any_fonts(engine, browser, small_build, tmp_path):
    drawn = []
    with serving(small_build / "site") as base:
        for family in FONTS:
            (folder := tmp_path / family).mkdir()
            with drawing(
                engine, only_these_fonts(family, folder), base + "laws/binet/", browser, folder
            ) as tools:
                drawn.append(size := {sample: ink(*tools, sample) for sample in SAMPLES})
            assert min(size["radical"]) > 0.8
            assert size["sum"][1] > 1.3 and size["binomial"][1] > 1.7
            assert size["unequal"][0] < size["equal"][0] + 0.05 and size["unequal"][1] > 2 * size["equal"][1]
    for sample in SAMPLES:
        assert drawn[0][sample] == pytest.approx(drawn[1][sample], abs=0.04), sample


def test_no_radical_vanishes_without_the_font(browser, small_build, tmp_path):
    fonts = only_these_fonts("Noto", tmp_path)
    with (
        serving(small_build / "site") as base,
        drawing("chromium", fonts, base + "laws/binet/", browser, tmp_path, has_font=False) as tools,
    ):
        assert min(ink(*tools, "radical")) > 0.8


def test_the_font_has_every_character_of_a_formula(default_build):
    """Those on the pages and in the proofs, and those that a printer could add."""
    site, found = default_build / "site", set()
    for path in (*site.rglob("*.html"), *site.glob("proofs/*/*.json")):
        for formula in set(re.findall("<math.*?</math>", path.read_text(encoding="utf-8"))):
            found.update(unescape(formula))
    printers = [
        *ROOT.glob("pipeline/ledin/formulas/[mp]*.py"),
        ROOT / "site_src/assets/js/notation/mathml.js",
    ]
    for path in printers:
        code = re.sub(r'(?s)""".*?"""|_RAISED = .*?\n|"sum": "Σ"', "", path.read_text(encoding="utf-8"))
        found.update(character for character in code if not character.isascii())
    drawn = TTFont(site / "assets" / "fonts" / "math.woff2").getBestCmap()
    assert not {character for character in found if ord(character) not in drawn}
    assert {ord("𝑎"), ord("ℎ"), ord("𝑍"), ord("𝜑"), ord("𝜓")} <= drawn.keys()
