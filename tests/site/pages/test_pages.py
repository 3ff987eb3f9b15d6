import re

from support import BASE, rows


def test_each_sequence_shows_21_forms_and_each_variant_11(pages):
    counts = {
        (address.removeprefix(BASE).count("/"), html.count(' class="formula" id="m'))
        for address, html in pages.items()
        if re.match(r"(sequences|families)/.", address.removeprefix(BASE))
        and not address.endswith("/facts/")
        and "/rows/" not in html  # a family that is not rational goes on in files of rows
    }
    assert counts == {(2, 21), (3, 11)}


def test_mathematics_is_printed_as_in_a_book(pages):
    unwanted = (
        r"<mn>[01]</mn>(<mi>|<msup>|<mrow>)|</mi><mn>[01]</mn></msup>|[+−]</mo><mo[^>]*>[+−]|[+−]</mo><mn>0<"
    )
    for address, html in pages.items():
        for formula in re.findall(r'<section class="formula".*?</section>', html, re.DOTALL):
            assert not re.search(
                unwanted, re.sub("<munderover>.*?</munderover>|<mfrac><mn>1</mn>", "", formula)
            ), address


def test_pages_give_the_counts_of_this_build(site, pages):
    for path in set((site / "downloads").glob("*.csv")) - {site / "downloads" / "ledin.csv"}:
        count = f"{len(rows.read(path)):,}"
        assert f">{path.stem}</a></th><td>{count}</td>" in pages[BASE + "downloads/"]
        if path.stem not in ("sequences", "ranges"):
            assert f"<th>{path.stem}</th><td>{count}</td>" in pages[BASE + "cite/"]


def test_page_links_the_entries_that_its_numbers_match(pages):
    def linked(name):
        return set(re.findall(r"https://oeis.org/(A\d+)", pages[f"{BASE}sequences/{name}/"]))

    assert linked("fibonacci") >= {"A000045", "A000556", "A000557", "A014286", "A341723", "A341724"}
    assert "A263968" in linked("lucas") - linked("fibonacci")
    assert not linked("pell") & linked("fibonacci")
