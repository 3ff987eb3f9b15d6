import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from support import DATA
from support.commands import run
from support.pages import CUBES, copied, mathematics

KINDS = [
    *(
        "./",
        "ledin/",
        "ledin/20/",
        "sequences/",
        "sequences/fibonacci/",
        "sequences/mersenne/",
        "sequences/leonardo/s2/",
    ),
    *("families/", "families/p3q2/", "general/", "method/", "downloads/", "cite/"),
    *("identities/sequences/tetranacci/", "identities/listed/", "solve/"),
    *("facts/", "sequences/lucas/facts/", "sequences/tribonacci/facts/", "solve/?q=cassini"),
    *("lookup/?q=1,5,31,257", "calculator/?p=5/3&m=12&n=300", "calculator/?q=0"),
]
REPEATED = ".formula:nth-child(n+4), tbody tr:nth-child(n+4), .shifts details + details"
LANGUAGES = ["Text", "LaTeX", "Python", "SymPy", "PARI/GP", "Maxima", "Mathematica"]
# A formula that does not wrap would scroll within its own box, and leave the page as it is.
TOO_WIDE = """() => [document.documentElement, ...document.querySelectorAll(".math")]
    .filter((box) => box.scrollWidth > box.clientWidth + 1)
    .map((box) => box.closest("[id]")?.id ?? box.textContent.slice(0, 60))"""


@pytest.mark.parametrize(("width", "height"), [(1280, 720), (360, 740)])
def test_first_screen_shows_the_sums_and_their_table(visit, width, height):
    page = visit("", width=width, height=height)
    for part in (".sums", "#m0 .math"):
        expect(page.locator(part).first).to_be_in_viewport(ratio=1)


def test_formulas_need_no_javascript(visit):
    page = visit("sequences/fibonacci/#m3", java_script_enabled=False)
    expect(page.locator("#m3 math").first).to_be_in_viewport()
    assert mathematics(page.locator("#m3 .math").first) == CUBES
    assert "F0=0F1=1" in mathematics(page.locator(".equations"))


def test_variant_is_reached_from_its_sequence_and_degenerate_sums_read_plainly(visit):
    page = visit("sequences/mersenne/")
    assert mathematics(page.locator("#m0 .math").first) == "∑k=1nMk=−2Mn+2Mn+1−n−2"
    page.goto("sequences/fibonacci/")
    page.get_by_role("link", name="weight 1/2").click()
    assert mathematics(page.locator("#m1 .math").first).endswith("((n+6)Fn+(2n+10)Fn+1)+10")


def test_nothing_scrolls_sideways_at_360_px(visit, default_build):
    site = default_build / "site"
    heaviest = sorted(site.rglob("index.html"), key=lambda path: path.stat().st_size)[::-1]
    page = visit("", width=360)
    for address in KINDS + [
        f"{path.parent.relative_to(site).as_posix()}/" for path in heaviest[:6] + heaviest[::30]
    ]:
        page.goto(address, wait_until="networkidle" if "?" in address else "load")
        assert not page.evaluate(TOO_WIDE), address


def test_very_long_number_wraps_and_is_selected_whole(visit, hostile_build):
    page = visit("sequences/hostile/#m20", hostile_build, width=360)
    assert not page.evaluate(TOO_WIDE)
    number = page.locator("#m20 .long").first
    selected = number.evaluate("e => { getSelection().selectAllChildren(e); return String(getSelection()); }")
    assert selected == str(179**21)  # (1 − p + q)^21 = (179/3)^21 is the common denominator
    assert number.bounding_box()["height"] > 30


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_axe_finds_nothing_serious_in_our_markup(visit, scheme):
    page = visit("", color_scheme=scheme, width=360 if scheme == "dark" else 1280)
    for address in KINDS[scheme == "dark" :: 2]:
        page.goto(address, wait_until="networkidle" if "?" in address else "load")
        page.evaluate(f"document.querySelectorAll('{REPEATED}').forEach((part) => part.remove())")
        ours = {"include": [".md-content"], "exclude": [".md-code__nav"]}
        found = Axe().run(page, context=ours).response["violations"]
        serious = [(v["id"], v["nodes"][0]["html"]) for v in found if v["impact"] in ("serious", "critical")]
        assert not serious, address


def test_dark_is_dark_and_print_is_black_on_white_without_menus(visit):
    page = visit("sequences/pell/", color_scheme="dark")

    def ink():
        return sum(map(int, re.findall(r"\d+", page.locator("#m1 mi").first.evaluate(colour))[:3]))

    colour = "e => getComputedStyle(e).color"
    assert ink() > 600
    page.emulate_media(media="print")
    assert ink() == 0
    expect(page.locator("#m1 .copy")).to_be_hidden()


def test_copy_menu_gives_what_ledin_form_prints_and_loads_it_on_demand(visit, cli):
    page = visit("sequences/pell/x1over2/")
    assert not page.evaluate(
        "performance.getEntriesByType('resource').filter((r) => r.name.includes('/copy/'))"
    )
    for label in LANGUAGES:
        printed = cli(
            "form",
            "pell",
            "-m",
            4,
            "--weight",
            "1/2",
            "--format",
            label.removesuffix("/GP"),
            *["--subscripts"] * (label == "LaTeX"),
        ).out
        assert copied(page, page.locator("#m4"), label) + "\n" == printed
    assert copied(page, page.locator("#m4"), "Link") == page.base + "sequences/pell/x1over2/#m4"


@pytest.mark.parametrize("address", ["families/p1q-1/", "general/"])
def test_code_copied_from_other_kinds_of_page_runs(visit, address):
    page, names = visit(address), {}
    exec(copied(page, page.locator("#m1"), "Python"), names)
    assert names["T"](12) == 3916  # A014286


def test_keyboard_alone_copies_a_formula(visit):
    page = visit("sequences/fibonacci/")
    page.locator("#m3 header a").focus()
    for key in ("Tab", "Enter", "ArrowDown", "ArrowDown", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("#m3 .copy-status")).to_have_text("Copied LaTeX")
    assert page.evaluate("navigator.clipboard.readText()").startswith(r"\sum_{k=1}^{n} k^{3} F_{k}")
    for key in ("Enter", "Escape", "Tab"):
        page.keyboard.press(key)
    expect(page.locator("#m3 .copy-menu")).to_be_hidden()
    expect(page.locator("#m4 header a")).to_be_focused()


def test_map_leads_to_the_families_and_navigation_is_short(visit):
    page = visit("families/")
    assert page.locator(".md-nav--primary a:not(.md-logo)").count() < 20
    assert (page.locator(".map a").count(), page.locator(".map .named").count()) == (101, 12)
    for kind, family in (
        ("irrational", "p1q-1"),
        ("rational", "p3q2"),
        ("double", "p4q4"),
        ("complex", "p1q1"),
    ):
        expect(page.locator(f".map a[href$='/{family}/']")).to_have_class(kind)
    expect(page.locator(".map line.degenerate")).to_be_visible()
    page.locator(".map a[href$='/p2q-1/']").press("Enter")
    expect(page.locator("h1")).to_contain_text("p = 2, q = −1")


def test_sequence_page_has_its_plot_and_its_slices(visit):
    page = visit("sequences/lucas/")
    expect(page.locator(".plot polyline")).to_be_visible()
    with page.expect_download() as download:
        page.get_by_role("link", name="Parquet").first.click()
    assert download.value.path().read_bytes().startswith(b"PAR1")


def test_zensical_builds_the_same_configuration(visit, tmp_path):
    run("build", "--catalog", DATA / "small.toml", "--generator", "zensical")
    page = visit("sequences/fibonacci/", tmp_path, width=360)
    assert "zensical" in page.locator("meta[name=generator]").get_attribute("content")
    assert (mathematics(page.locator("#m3 .math")), page.evaluate(TOO_WIDE)) == (CUBES, [])
    assert "50" in copied(page, page.locator("#m3"), "LaTeX")
    page.goto("solve/?q=alternating+mersenne")
    expect(page.locator("#answer a")).to_have_attribute("href", page.base + "sequences/mersenne/x-1/")
    page.goto("lookup/?q=1,5,23,71")
    expect(page.locator("#lookup-results a").first).to_have_attribute("href", "../sequences/fibonacci/#m2")
    page.goto("calculator/?m=1&n=12&q=-1")
    expect(page.locator("#result-value")).to_have_text("3916")
