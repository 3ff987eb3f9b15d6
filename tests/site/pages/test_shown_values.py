"""What a page shows is read back from its MathML, and compared with direct sums."""

import re
from math import comb
from xml.etree import ElementTree

import pytest

from support import BASE, plain


def as_plain(markup):
    def text(node):
        parts = [text(child) for child in node]
        if node.tag in ("mfrac", "msup"):
            return f" (({parts[0]}){'/' if node.tag == 'mfrac' else '^'}({parts[1]})) "
        if node.tag in ("msub", "msubsup"):
            return f" ({parts[0].strip()}({parts[1]})" + "".join(f"^({power})" for power in parts[2:]) + ") "
        if node.tag == "munderover":
            return " sum(k=1..n)#"
        return (
            "".join(parts)
            if parts
            else f" {node.text} ".replace("−", "-").replace("⋅", "*").replace("×", "*")
        )

    spaced = re.sub(r"\b([A-Zw][a-z]*) +\(", r"\1(", text(ElementTree.fromstring(f"<p>{markup}</p>")))
    return re.sub(r"(?<=[\w)]) +(?=[\w(])", "*", spaced).replace(" ", "").replace("#", " ")


def lines(html):
    sections = re.findall(r'<section class="formula".*?</section>', html, re.DOTALL)
    return [re.findall(r'<p class="math[^>]*>(.*?)</p>', section, re.DOTALL) for section in sections]


@pytest.mark.parametrize(
    "address", ["fibonacci/", "pell/", "pell/x1over2/", "jacobsthal/h2/", "tribonacci/s2/"]
)
def test_each_form_equals_its_sum(pages, address):
    for parts in lines(pages[f"{BASE}sequences/{address}"]):
        total, *forms = re.split(r"(?<!\(k)=", as_plain("".join(parts)))
        assert all(plain.value(form, n=n) == plain.value(total, n=n) for form in forms for n in (1, 6))


def test_short_forms_and_common_denominators(pages):
    assert as_plain("".join(lines(pages[BASE + "sequences/fibonacci/"])[0])).endswith(
        "=(F(n))+(F(n+1))-1=(F(n+2))-1"
    )
    assert lines(pages[BASE + "sequences/pell/"])[9][0].count("<mfrac>") == 1


def cells(html):
    rows = re.findall(r'<tr class="formula".*?</tr>', html)
    return [[as_plain(cell) for cell in re.findall(r'<p class="math">(.*?)</p>', row)] for row in rows]


POINT = {"w": plain.recurrence([5, -3], [2, 9]), "a": 2, "b": 9, "p": 5, "q": 3, "n": 4}


@pytest.mark.parametrize(
    ("address", "symbols", "count"),
    [
        ("ledin/", "F L", 21),
        ("families/p5q3/", "w", 21),
        ("sequences/pell/", "Pell", 11),
        ("sequences/tribonacci/", "Tri", 11),
    ],
)
def test_the_table_by_m(pages, address, symbols, count):
    rows = cells(pages[BASE + address])
    assert len(rows) == count
    for m, row in enumerate(rows):
        split = len(row) - len(symbols.split())
        for w, constant in zip(symbols.split(), row[split:], strict=True):
            form = " + ".join(f"({P})*{w}(n + {i})" for i, P in enumerate(row[:split])) + f" + ({constant})"
            assert plain.value(form, **POINT) == plain.value(f"sum(k=1..n) k^{m}*{w}(k)", **POINT)


def test_a_polynomial_with_fractions_has_one_shape(pages):
    assert all(
        P.startswith("((1)/(2))*(")
        for row in cells(pages[BASE + "sequences/pell/"])[1:]
        for P in row[:2]
        if "+" in P
    )


def test_the_short_general_form_gives_the_sums(pages):
    N = [
        plain.value(as_plain(line).partition("=")[2], **POINT) for (line,) in lines(pages[BASE + "general/"])
    ]
    w, d, q = POINT["w"], -1, 3
    assert len(N) == 8

    def P2(m, n):
        return sum(comb(m, t) * N[t] * n ** (m - t) / d ** (t + 1) for t in range(m + 1))

    for m in range(8):
        form = -q * P2(m, 5) * w(4) + P2(m, 4) * w(5) + q * P2(m, 1) * w(0) - P2(m, 0) * w(1)
        assert form == sum(k**m * w(k) for k in range(1, 5))


def test_titles_and_descriptions(pages):
    assert "<title>Sums of squares of Pell numbers" in pages[BASE + "sequences/pell/s2/"]
    descriptions = [re.search('<meta name="description" content="(.+?)"', html)[1] for html in pages.values()]
    assert len(set(descriptions)) == len(pages)
