"""Every stored row is on its page, and what is shown can be taken away."""

import subprocess
from fractions import Fraction
from urllib.parse import urlencode

import pytest
import sympy

from support.commands import program

SELECT = "(selector) => getSelection().selectAllChildren(document.querySelector(selector))"
# The first terms and the rule of each sequence.
PELL = ([0, 1], lambda w: 2 * w[-1] + w[-2])
TRIBONACCI = ([0, 0, 1], lambda w: sum(w[-3:]))
MERSENNE = ([0, 1], lambda w: 3 * w[-1] - 2 * w[-2])
LEONARDO = ([1, 1], lambda w: w[-1] + w[-2] + 1)
FAMILY = ([3, 7], lambda w: 2 * w[-1] + w[-2])  # also that of the 2-Fibonacci numbers


def terms(first, rule):
    found = list(first)
    while len(found) < 12:
        found.append(rule(found))
    return found


def selection(page, selector):
    page.evaluate(SELECT, selector)
    page.keyboard.press("Control+c")
    return page.evaluate("navigator.clipboard.readText()")


def copied(page, row, label):
    page.click(f"{row} .copy > button")
    page.locator(row).get_by_role("button", name=label, exact=True).click()
    page.wait_for_selector(f"{row} .copy-status:has-text('Copied')")
    return page.evaluate("navigator.clipboard.readText()")


@pytest.mark.parametrize(
    ("address", "anchor", "m", "sequence"),
    [
        ("sequences/pell/", "p", 40, PELL),
        ("sequences/tribonacci/", "p", 100, TRIBONACCI),
        ("sequences/mersenne/", "p", 23, MERSENNE),
        ("sequences/leonardo/", "p", 12, LEONARDO),
        ("families/p2q-1/", "m", 40, FAMILY),
        ("families/k-fibonacci/", "m", 3, FAMILY),
        ("families/k-fibonacci/", "m", 17, FAMILY),
    ],
)
def test_an_anchor_brings_a_row_that_equals_the_direct_sum(visit, address, anchor, m, sequence):
    row = f"#{anchor}{m}"
    page = visit(address + row, width=360)
    page.wait_for_selector(f"{row}:target .copy")
    assert 0 <= page.locator(row).bounding_box()["y"] < 200
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    count = page.locator(f"{row} p.math").count()
    texts = [selection(page, f"{row} td:nth-of-type({i + 1}) p") for i in range(count)]
    w, n = terms(*sequence), 5
    at = {"n": n, "a": 3, "b": 7, "k": 2}
    *P, constant = (Fraction(str(sympy.sympify(text, at))) for text in texts)
    factors = [*w[n : n + len(sequence[0])], 1]
    total = sum(k**m * w[k] for k in range(1, n + 1))
    assert sum(one * factor for one, factor in zip(P, factors, strict=False)) + constant == total
    form = copied(page, row, "Text").split(" = ")[1].partition(", ")[0]
    names = dict.fromkeys(("w", "Pell", "Tri", "T", "M", "Le", "Leo"), w.__getitem__)
    assert sympy.sympify(form, at | names) == total


def test_the_table_goes_on_to_its_last_row(visit):
    page = visit("sequences/pell/")
    page.click("button.more")
    page.wait_for_selector("#p20")
    page.fill(".to-row input", "100")
    page.keyboard.press("Enter")
    page.wait_for_selector("#p100:target")
    assert page.eval_on_selector_all(".by-m tr[id]", "rows => rows.map(row => +row.dataset.m)") == [
        *range(21),
        100,
    ]
    page.goto("sequences/pell/#p101")
    page.wait_for_selector(".to-row :text('end at m = 100')")


def test_a_selection_is_copied_in_the_plain_syntax(visit):
    page = visit("sequences/pell/")
    assert selection(page, "#p2 td p") == "1/2*(n^2 + 1)"
    page.goto("sequences/fibonacci/")
    assert selection(page, "#m1 p.math") == "sum(k=1..n) k*F(k) = (n - 1)*F(n) + (n - 2)*F(n + 1) + 2"
    assert copied(page, "#m1", "Text for Short form") == "sum(k=1..n) k*F(k) = n*F(n + 2) - F(n + 3) + 2"
    page.goto("ledin/")
    assert selection(page, ".sums p") == "sum(k=1..n) k^m*F(k) = P1(m,n)*F(n) + P2(m,n)*F(n + 1) + C(m)"
    assert copied(page, "#m0", "Text for Lucas numbers") == "sum(k=1..n) L(k) = L(n) + L(n + 1) - 3"


def test_a_degenerate_row_copies_the_form_that_it_shows(visit):
    page = visit("sequences/mersenne/")
    shown = [sympy.sympify(selection(page, f"#p0 td:nth-of-type({i}) p")) for i in (1, 2, 3)]
    u, v, n = sympy.symbols("u v n")
    form = sympy.sympify(copied(page, "#p0", "Text").split(" = ")[1], {"M": lambda j: u if j == n else v})
    assert sympy.expand(form - shown[0] * u - shown[1] * v - shown[2]) == 0


def test_the_current_tab_is_marked_below_its_pages(visit):
    page = visit("sequences/pell/")
    assert page.locator(".md-tabs__item").count() == 6
    assert page.inner_text(".md-tabs__item--active").strip() == "Sequences and families"
    page.goto("calculator/")
    assert page.locator(".chips.section a").all_inner_texts() == [
        "Make a table",
        "Solve",
        "Calculator",
        "Lookup",
    ]


@pytest.mark.parametrize(
    ("numbers", "first"),
    [
        ("783890", "Fibonacci numbers: constants by m"),
        ("1,2,7,32,181", "A006154"),
        ("26,842,50906", "A210672"),
        ("5,-2,1,-31,15,-3,1", "A341723"),
    ],
)
def test_the_lookup_puts_the_plainest_first_and_no_label_twice(visit, numbers, first):
    page = visit(f"lookup/?q={numbers}")
    page.wait_for_selector("#lookup-results a")
    labels = page.locator("#lookup-results a").all_inner_texts()
    assert labels[0].startswith(first)
    assert len(labels) == len(set(labels))


@pytest.mark.parametrize(
    ("words", "address"),
    [
        ("k-Fibonacci", "families/k-fibonacci/"),
        ("Fibonacci polynomials", "families/k-fibonacci/"),
        ("Chebyshev", "families/chebyshev/"),
        ("Theorem 7", "theorems/#theorem-7"),
        ("Horadam", "families/"),
        ("generating function", "properties/#generating-functions"),
    ],
)
def test_the_box_and_the_search_lead_to_the_place(visit, words, address):
    page = visit(f"solve/?q={words}", searching=True)
    assert page.wait_for_selector("#answer a").evaluate("link => link.href") == page.base + address
    page.goto("./")
    page.click(".md-search__input")
    page.keyboard.type(words)
    links = "[...document.querySelectorAll('.md-search-result__link')].slice(0, 2).map((link) => link.href)"
    page.wait_for_function(f"{links}.includes('{page.base}{address}')", timeout=10_000)


@pytest.mark.parametrize("words", ["Bell numbers", "fibonaci"])
def test_a_mended_name_is_only_suggested(visit, words):
    page = visit(f"solve/?q={words}")
    assert "Did you mean" in page.wait_for_selector("#answer[data-state]").inner_text()


@pytest.mark.parametrize(
    ("text", "part"),
    [
        ("sum of the first n squares", "n*(n + 1)*(2*n + 1)/6"),
        ("what is C(7)?", '"read":"C(7)","result":"783890"'),
        ("C(7) for Pell", "9787/2"),
        ("sum of k^14 times Pell numbers", "sum(k=1..n) k^14*Pell(k)"),
        ("pisano period 250", "1500"),
    ],
)
def test_the_box_gives_the_row_that_is_asked_for(visit, solver_build, text, part):
    page = visit("solve/?" + urlencode({"q": text}))
    assert part in page.wait_for_selector("#answer[data-state]", timeout=120_000).get_attribute("data-result")


@pytest.mark.parametrize("query", ["m=5", "m=60&x=-1/3&h=2&r=-1", "m=2&p=3&q=2", "m=1&a=1&b=2&p=3&q=2"])
def test_the_calculator_copies_a_program_that_keeps_its_modulus(visit, query):
    page = visit(f"calculator/?{query}&n=10^18&mod=10^9%2B7")
    page.wait_for_selector("#result-value:not(:empty)")
    names = {}
    exec(copied(page, "#result", "Python"), names)
    assert str(names["T"](10**18)) == page.inner_text("#result-value")
    script = copied(page, "#result", "PARI/GP") + "\nprint(T(10^18))\n"
    assert subprocess.check_output([program("gp"), "-q"], input=script, text=True).strip() == str(
        names["T"](10**18)
    )
