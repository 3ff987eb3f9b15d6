"""What theorems/ and properties/ show is what is checked."""

import re
from contextlib import suppress
from dataclasses import replace

import pytest

import ledin
from ledin.site.chapter.formulas import all_formulas
from support import ROOT
from support.chapter import NoValue, outcomes

FORMULAS = all_formulas()
# A change of these signs leaves a formula true. They stand in a power of −1, before a term that is 0, or in a
# period, of which it makes a multiple, or they turn a series over all integers round.
IDLE = r"\(-1\)\^\([^()]*(\([^()]*\))?\)|-delta\(m,0\)\*[Fu]\(0\)|l\^\(e-1\)|\+ pi\*i\*k"


@pytest.mark.parametrize("number", FORMULAS)
def test_a_formula_agrees_with_direct_sums(number):
    found = list(outcomes(FORMULAS[number]))
    assert len(found) >= 9
    assert all(found)


@pytest.mark.parametrize("number", FORMULAS)
def test_a_formula_with_one_sign_changed_fails(number):
    text = FORMULAS[number].formula
    idle = {
        i
        for match in re.finditer(IDLE, text)
        for i in range(match.start() + 2 * (match[0][0] == "("), match.end())
    }
    places = [i for i, sign in enumerate(text) if sign in "+-" and i not in idle]
    changed = [text[:i] + "+-"[text[i] == "+"] + text[i + 1 :] for i in places]
    for wrong in changed or [re.sub(" ([=~]) ", r" \1 -", text, count=1)]:
        survives = False
        with suppress(NoValue, ZeroDivisionError):
            survives = all(outcomes(replace(FORMULAS[number], formula=wrong)))
        assert not survives, wrong


@pytest.mark.parametrize("number", [number for number, one in FORMULAS.items() if one.prover])
def test_the_prover_proves_what_is_in_its_class(number):
    text = re.sub(r"^Omega\(.*?\) = ", "", FORMULAS[number].text)  # only a name for the sum that follows
    verdict = ledin.check(text + ", 0 <= m <= 8" * bool(re.search(r"\bm\b", text)))
    assert verdict.verdict == "proven"


def test_each_formula_stands_once_on_its_page():
    for page, is_of_the_paper in (("theorems", True), ("properties", False)):
        text = (ROOT / "site_src" / "pages" / f"{page}.md").read_text(encoding="utf-8")
        shown = re.findall(r'"(.*?)"', " ".join(re.findall(r"{{ eq\((.*?)\) }}", text)))
        assert sorted(shown) == sorted(
            number for number in FORMULAS if number[0].isalpha() == is_of_the_paper
        )
