"""Sentences whose meaning is known without the reader, which the second look and the random texts rely on."""

import random
import re
from contextlib import suppress

import pytest

import ledin
from support import plain

F, L = plain.NAMES["F"], plain.NAMES["L"]
TRIES = 20
PARTS = {
    "F(n) is even": lambda n: F(n) % 2 == 0,
    "3 | n": lambda n: n % 3 == 0,
    "n is odd": lambda n: n % 2,
    "n > 2 is even": lambda n: n > 2 and n % 2 == 0,
    "n is an integer greater than 4": lambda n: n > 4,
    "8 divides n^2 - 1": lambda n: (n * n - 1) % 8 == 0,
    "2^n > n^2": lambda n: 2**n > n * n,
    "F(n) > 5": lambda n: F(n) > 5,
    "L(n) is positive": lambda n: True,
    "F(2n) = F(n)L(n)": lambda n: True,
    "sum(k=1..n) k = n^2": lambda n: n < 2,
    "n > 5": lambda n: n > 5,
    "2n < n + 9": lambda n: n < 9,
}
IMPLICATIONS = [
    *("if {0} then {1}", "If {0}, {1}", "If {0}, prove that {1}", "{1} if {0}", "{1} whenever {0}"),
    *("Prove that {1} when {0}", "{0} only if {1}", "{0} implies {1}", "Suppose {0}. Show that {1}"),
    *(
        "Assume that {0}. Then {1}",
        "Given that {0}, show that {1}",
        "{1}, provided that {0}",
        "{1}, where {0}",
    ),
]
MEANINGS = dict.fromkeys(IMPLICATIONS, lambda a, b, c: b or not a) | {
    "{0} iff {1}": lambda a, b, c: bool(a) == bool(b),
    "{0} or {1}": lambda a, b, c: a or b,
    "{0} and {1}": lambda a, b, c: a and b,
    "Prove that {0}, and {1}": lambda a, b, c: a and b,
    "Suppose {0} and {1}. Prove that {2}": lambda a, b, c: c or not (a and b),
    "{2} if {0} and {1}": lambda a, b, c: c or not (a and b),
    "If {0}, show that {1} and {2}": lambda a, b, c: (b and c) or not a,
}


@pytest.mark.parametrize("sentence", MEANINGS)
def test_a_verdict_is_about_what_was_said(sentence):
    rng, decided = random.Random(sentence), 0
    for _ in range(TRIES):
        parts = rng.sample(list(PARTS), 3)
        text = sentence.format(*parts)
        if re.search(r"(L\(n\)|= n\^2),? and 2?n (>|<|is an int)", text):
            continue  # a bound after an equation is its range
        truths = [MEANINGS[sentence](*(PARTS[part](n) for part in parts)) for n in range(40)]
        with suppress(ledin.InputError):
            verdict = ledin.check(text)
            decided += 1
            assert verdict.verdict == ("proven" if all(truths) else "false"), (text, verdict.read)
    assert decided > TRIES / 3
