"""A publisher's formulas are drawn as TeX would draw them, or refused with their file and line."""

import re
from pathlib import Path

import pytest
from markdown import Markdown

from ledin.errors import InputError
from ledin.site.own_pages import read_own_pages
from ledin.site.settings import markdown_extensions


def markup(text):
    names, settings = markdown_extensions()
    return Markdown(extensions=names, extension_configs=settings).convert(text)


def read(text):
    Path("pages").mkdir()
    Path("pages/about.md").write_text(text, encoding="utf-8")
    return read_own_pages(Path("pages"))


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        (r"$$\begin{aligned} a &= b \\ d &= e \end{aligned}$$", 2),
        (r"$$\begin{split} a &= b \\ &= e \end{split}$$", 2),
        (r"\begin{gather} a = b \\ c = d \end{gather}", 2),
        ("So\n\\begin{align}\na &= b \\\\\nc &= d\n\\end{align}\nholds.", 2),
        (r"$$x = 1 \tag{1}$$", 1),
        ("> $$\n> a = b\n> $$", 0),
        ("So\n$$\na < b\n$$\nholds.", 0),
        (r"\[x\]", 0),
        (r"So \[x\] holds.", 0),
        (r"\(x\)", 0),
        (r"$$x = 1 \mbox{ for $n \ge 2$}$$", 0),
        ("- One.\n\n    Then $x$.", 0),
        ("| a |\n| - |\n| $x_1 * y_2 * z$ |", 0),
    ],
)
def test_a_formula_is_typeset_whole(text, rows):
    read(text)
    page = markup(text)
    assert page.count("<math") == 1
    assert page.count("<mtr") == rows
    assert not re.search(r"[$\\]|&amp;|&gt;", page)


@pytest.mark.parametrize(
    ("tex", "cause"),
    [
        (r"$$a = b \\ c = d$$", "needs an environment with lines"),
        (r"\begin{equation} a \\ b \end{equation}", "needs an environment with lines"),
        (r"$\frac{1}$", "Expected argument"),
        (r"$\nosuch x$", "Unknown command"),
        (r"See \eqref{gone}.", "has no \\label{gone}"),
        ("$$a\n\nb", "has no partner"),
    ],
)
def test_a_broken_formula_is_refused_with_its_line(tex, cause):
    with pytest.raises(InputError, match=r"about\.md, line 5: ") as refusal:
        read(f"# About\n\nFine: $a$.\n\n{tex}\n")
    assert cause in str(refusal.value)


def test_equations_are_numbered_and_referred_to():
    page = markup(
        "See \\eqref{b} and $\\eqref{a}$.\n\n$$x \\label{a}$$\n\n\\begin{equation}y\\label{b}\\end{equation}"
    )
    assert re.findall(r'<a href="#(\w)">(.*?)</a>', page) == [("b", "(2)"), ("a", "(1)")]
    assert 'id="a"' in page


def test_code_and_prices_stay_text():
    page = markup("`$x$` costs $5 and $10, or \\$7. See \\[1\\].\n\n```\n$$y$$\n```")
    assert "<math" not in page
    assert "$5 and $10, or $7. See [1]." in page


def test_a_title_keeps_its_formula_as_text():
    assert 'title: "Sums of k^m L_k"' in read("# Sums of $k^m L_k$\n").texts["about.md"][1]


def test_only_a_formula_with_other_signs_asks_for_the_whole_font():
    assert "whole-font" not in markup(r"$\sum_k \alpha^k \sin x$")
    assert "whole-font" in markup(r"$\int \aleph$")
