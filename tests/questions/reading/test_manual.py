"""Every example of docs/syntax.md is run."""

import re

import pytest

import ledin
from ledin.api.typed import _scope
from ledin.questions.answers.dispatch import answered
from support import ROOT

MANUAL = (ROOT / "docs" / "syntax.md").read_text(encoding="utf-8")


def examples(text):
    return [one.replace("\\|", "|") for one in re.findall(r"`([^`]+)`", text)]


def outcome(text):
    try:
        answered(text, _scope(None))
    except ledin.InputError as error:
        return "offered" if error.suggestions else "refused"
    return "answered"


RULES = examples(MANUAL[MANUAL.index("| Rule |") : MANUAL.index("Anything else")])


@pytest.mark.parametrize("text", RULES)
def test_what_breaks_a_rule_is_not_answered(text):
    assert outcome(text) != "answered"


# What the manual shows as not answered, and patterns or parts that are no whole question.
NOT_ANSWERED = {
    "I am stuck on F(2n) = F(n)L(n)",
    "F(n) = ±1",
    "F_2 + ... + F_{2n}",
    "1 + F(n) % 2",
    r"\Phi(x)",
    "T(n/2)",
    "F(k^2)",
}
PART = r"…|▒|^(Sum_\{[^}]*\}|\\[a-z]+(_\{.*\})?|\\forall.*|"
PART += r"for n = .*|a = pell|Let U_n.*|floor\(linear/d\)|binomial\(t, j\))$"


@pytest.mark.parametrize("text", sorted(set(examples(MANUAL)) - set(RULES)))
def test_each_example_does_what_the_manual_says(text):
    is_notation = re.fullmatch(r"([A-Z][_12]*|delta)\([a-z](,[a-z0]|;r)*\)", text)
    is_whole = re.search(r"\w[(\[_]|\w [=<|+] ", text) and not re.search(PART, text) and not is_notation
    found = outcome(text)  # a part may be answered or refused, but raises nothing else
    if text in NOT_ANSWERED or is_whole:
        assert (found == "answered") == (text not in NOT_ANSWERED)
