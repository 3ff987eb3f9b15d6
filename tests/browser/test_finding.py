import random
import re
import tomllib
from urllib.parse import quote

import pytest
from playwright.sync_api import expect

from ledin import resources
from support import DATA
from support.direct import horadam
from support.pages import search


def assert_first_hits(page, wanted, typed):
    """Every query goes through the script that picks the page, and so many through the box itself."""
    picked = page.evaluate(
        """async (queries) => {
            const load = async (address) => (await fetch(address)).json();
            const { meanings } = await import(new URL("assets/js/search/meaning.js", location.href));
            const meant = await meanings();
            const { docs } = await load("search/search_index.json");
            const tagged = new Map(docs.map(({ tags, location }) => [tags?.[0], location]));
            return queries.map((query) => tagged.get(`__${meant(query)?.tag}__`));
        }""",
        list(wanted),
    )
    assert dict(zip(wanted, picked, strict=True)) == wanted
    for query in random.Random(1).sample(list(wanted), typed):
        assert first_hit(page, query) == wanted[query], query


def first_hit(page, query):
    return re.sub("[?#].*", "", search(page, query).first.get_attribute("href")).removeprefix(page.base)


def test_names_find_their_pages(visit):
    wanted = {
        "p=2 q=-1": "families/p2q-1/",
        "P = -1, Q = 2": "families/p-1q2/",
        "alternating": "sequences/fibonacci/x-1/",
    }
    for entry in tomllib.loads(resources.DEFAULT_CATALOG.read_text(encoding="utf-8"))["sequence"]:
        names = (entry["name"].upper(), entry["oeis"].lower(), *entry["aliases"])
        wanted |= dict.fromkeys(names, f"sequences/{entry['id']}/")
    page = visit("", searching=True)
    assert_first_hits(page, wanted, typed=10)
    assert (first_hit(page, "Brousseau"), first_hit(page, "4322")) == ("theorems/", "sequences/fibonacci/")


KINDS = {
    "": ["sum of first n {}", "sum of {}", "{} sum formula"],
    "h2/": ["even {}", "sum of {} at even indices"],
    "h2r-1/": ["odd {}", "sum of odd-indexed {}"],
    "h3/": ["sum of every third {}"],
    "x-1/": ["alternating sum {}", "{} with alternating signs"],
    "x1over2/": ["{} weight 1/2"],
    "s2/": ["sum of squares of {}", "{} squared"],
    "s3/": ["sum of cubes of {}"],
    "identities": ["binomial sums of {}", "generating function of the {}"],
}


def misspelled(name, rng):
    """With one letter wrong in its longest word."""
    word = max(re.findall("[A-Za-z]+", name.replace("numbers", "").replace("sequence", "")), key=len)
    i = rng.randrange(1, len(word) - 1)
    slips = [word[:i] + word[i + 1 :], word[:i] + "z" + word[i + 1 :], word[:i] + word[i] + word[i:]]
    return name.replace(word, rng.choice(slips), 1)


def phrasings(site):
    rng = random.Random(12)
    for entry in tomllib.loads(resources.DEFAULT_CATALOG.read_text(encoding="utf-8"))["sequence"]:
        for kind, patterns in KINDS.items():
            address = (
                f"identities/sequences/{entry['id']}/"
                if kind == "identities"
                else f"sequences/{entry['id']}/{kind}"
            )
            for pattern in patterns if (site / address).is_dir() else ():
                words = pattern.format(entry["name"].lower()).split()
                yield " ".join(words), address
                yield " ".join(rng.sample(words, len(words))), address
                yield pattern.format(misspelled(entry["name"], rng)), address


def test_plain_words_find_the_page_that_is_meant(visit, default_build):
    wanted = dict(phrasings(default_build / "site"))
    assert len(wanted) > 900
    assert_first_hits(visit("", searching=True), wanted, typed=15)


def look_up(page, query):
    page.goto("lookup/?q=" + quote(query))
    expect(page.locator("#lookup-status")).to_have_text(re.compile(r"[^…]$"))
    loaded = "performance.getEntriesByType('resource').filter((r) => r.name.includes('/lookup/'))"
    assert sum(page.evaluate(f"{loaded}.map((r) => r.decodedBodySize)")) < 300_000
    return [
        link.get_attribute("href").removeprefix("../") for link in page.locator("#lookup-results a").all()
    ]


@pytest.mark.parametrize(
    ("query", "address"),
    [
        ("1, 5, 31, 257", "sequences/fibonacci/#m1"),
        ("-8 50 −416 4322", "sequences/fibonacci/#m2"),
        ("1 -3 15 -31", "sequences/fibonacci/#m3"),
        ("1, 5, 23, 71", "sequences/fibonacci/#m2"),
        ("2887222009856", "sequences/fibonacci/#m12"),
        ("6,456,024,679,650", "sequences/lucas/#m12"),
        (
            " ".join(str(horadam(0, 1, 2, -1, m=3, x="1/2").direct(n)) for n in range(1, 6)),
            "sequences/pell/x1over2/#m3",
        ),
    ],
)
def test_lookup_links_the_exact_formula(visit, query, address):
    page = visit("lookup/")
    assert look_up(page, query)[0] == address
    page.locator("#lookup-results a").first.click()
    expect(page.locator("#" + address.partition("#")[2])).to_be_in_viewport()


def test_large_numbers_from_the_pages_lead_back_to_them(visit, default_build):
    rng, site, page = random.Random(3), default_build / "site", visit("")
    pages = sorted([*site.glob("sequences/*/**/index.html"), *site.glob("families/*/index.html")])
    samples = [("sequences/leonardo/", "174386")]  # a strict constant that the reading form does not show
    for path in rng.sample(pages, 25):
        if numbers := re.findall(r'(?:<mn>|"long">|<td>−?)(\d{9,})<', path.read_text(encoding="utf-8")):
            samples.append((f"{path.parent.relative_to(site).as_posix()}/", rng.choice(numbers)))
    assert len(samples) > 10
    for address, number in samples:
        found = [link.partition("#")[0] for link in look_up(page, number)]
        assert address in found or "There may be more" in page.locator("#lookup-status").inner_text(), number


@pytest.mark.parametrize("query", ["1 1", "0 0", "1, 2", "120", "1 0 0 0"])
def test_common_numbers_stay_within_the_budget(visit, query):
    assert look_up(visit("lookup/"), query)


def test_no_match_says_what_was_searched_and_offers_the_calculator(visit):
    page = visit("lookup/")
    page.get_by_label("Have a few numbers").fill("7919, -104729 15485863")
    page.keyboard.press("Enter")
    expect(page.locator("#lookup-status")).to_contain_text("No matches for 7919, 104729, 15485863")
    assert "q=7919" in page.url
    guess = page.get_by_role("link", name="Guess a formula").get_attribute("href")
    assert guess.endswith("solve/?q=7919%2C+-104729+15485863")
    page.locator("#lookup-nothing").get_by_role("link", name="calculator").click()
    expect(page.locator("h1")).to_contain_text("Calculator")


def test_text_from_a_catalog_or_an_address_stays_text(visit, hostile_build):
    entry = tomllib.loads((DATA / "hostile.toml").read_text(encoding="utf-8"))["sequence"][0]
    name, alias = entry["name"], entry["aliases"][0]
    page = visit("sequences/hostile/", hostile_build, searching=True)

    def assert_shown(locator, text):
        expect(locator).to_contain_text(text)
        assert page.evaluate("window.hacked") is None
        assert not page.locator("img[src=x]").count()

    assert name in page.title()
    assert_shown(page.locator("h1"), name)
    assert_shown(page.locator(".definition"), alias)
    assert_shown(page.locator("#m1"), entry["symbol"])
    for address in (
        "./",
        "sequences/",
        "sequences/hostile/x-1/",
        "families/",
        "families/p-57q5over3/",
        "calculator/",
        "identities/",
        "sequences/hostile/facts/",
        "facts/",
        "identities/sequences/hostile/",
    ):
        page.goto(address)
        assert_shown(page.locator(".md-content"), name)
    assert_shown(search(page, "zebra").first, name)
    search(page, "quagga")
    assert_shown(page.locator(".md-search-result__list"), alias)
    look_up(page, "0 1 57")
    assert_shown(page.locator("#lookup-results"), name)
    look_up(page, "<img/src=x>")
    assert_shown(page.locator("#lookup-status"), "<img/src=x>")
    page.goto("calculator/?a=" + quote(alias))
    assert_shown(page.locator("#problem-a"), "Type a number")
    expect(page.locator("#field-a")).to_have_value(alias)
