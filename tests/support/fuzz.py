"""Fuzzes the reader: any text is read or refused, and what is read reads back to itself.

It needs `pip install atheris`, and takes libFuzzer's options.
"""

import random
import sys

import atheris

with atheris.instrument_imports(include=["ledin.language"]):
    from ledin.answers.proof import plain_text
    from ledin.answers.request import Request
    from ledin.api.typed import _scope
    from ledin.errors import InputError
    from ledin.language.reading.statement import read
    from support import random_texts

SCOPE = _scope(None)
PIECES = [
    r"Prove that",
    r"Let ",
    r". Then ",
    r"for all positive integers n",
    r", where ",
    r" is even",
    r" divides ",
    r" iff ",
    r"if ",
    r" then ",
    r" and ",
    r" mod 5",
    r" (mod 7)",
    r"\pmod{3}",
    r"≡",
    r"≥",
    r"!=",
    r"<",
    r"=",
    r"...",
    r"\cdots",
    r"_",
    r"^",
    r"{",
    r"}",
    r"(",
    r")",
    r"[",
    r"]",
    r"$",
    r"\frac",
    r"\sqrt",
    r"√",
    r"φ",
    r"\sum_{k=1}^n",
    r"∑",
    r"lim(n->inf)",
    r"\lim_{n\to\infty}",
    r"Fn+1",
    r"F2n",
    r"an-1",
    r"a_0=1",
    r"<sub>",
    r"</sub>",
    r"[tex]",
    r"\text{",
    r"\left",
    r"\binom",
    r"gcd(",
    r"abs(",
    r"rootsum(",
    r"root(",
    r"the last digit of ",
    r"0",
    r"9999",
    r".5",
    r"-",
    r"/",
    r",",
    r";",
    r"ₙ",
    r"²",
    r"n",
    r"k",
]
MAKERS = [
    lambda rng: f"{random_texts.formula(rng, ['n'])} = {random_texts.formula(rng, ['n'], 1)}",
    lambda rng: "".join(rng.choices(PIECES, k=6)),
    *(random_texts.relation, random_texts.two_letters, random_texts.recurrence, random_texts.fractions),
]


def mutated(data, size, seed):
    rng, text = random.Random(seed), data.decode(errors="ignore")
    if rng.random() < 0.05:
        return rng.choice(MAKERS)(rng).encode()[:size]
    if rng.random() < 0.3:
        return atheris.Mutate(data, size)
    place = rng.randint(0, len(text))
    piece = rng.choice([*PIECES, "|", "\n", "", text[place : place + 20] * 5])
    return (text[:place] + piece + text[place + rng.choice([0, 0, 1, 3, 10]) :]).encode()[:size]


def shown(text):
    return plain_text(Request(read(text, SCOPE, "prove"), SCOPE))


def examine(data):
    try:
        statement = read(data.decode(errors="ignore"), SCOPE, "prove")
        if statement.definitions or not statement.claim:
            return
        plain = plain_text(Request(statement, SCOPE))
    except InputError:
        return
    assert shown(plain) == plain, (data.decode(errors="ignore"), plain)


if __name__ == "__main__":
    atheris.Setup(
        [sys.argv[0], "-max_len=400", "-len_control=0", *sys.argv[1:]], examine, custom_mutator=mutated
    )
    atheris.Fuzz()
