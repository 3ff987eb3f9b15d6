"""Fuzzes the reader: any text is read or refused, and what is read reads back to itself.

It needs `pip install atheris`, and takes libFuzzer's options.
"""

import random
import re
import sys

import atheris

with atheris.instrument_imports(include=["ledin.questions.language"]):
    from ledin.api.typed import _scope
    from ledin.errors import InputError
    from ledin.questions.answers.proof import read_text
    from ledin.questions.answers.request import Request
    from ledin.questions.reading.statement import read
    from support import random_texts

SCOPE = _scope(None)
PIECES = re.split(
    r"\|",
    r"Prove that|Let |. Then |for all positive integers n|, where | is even| divides | iff |if | then | and |"
    r" mod 5| (mod 7)|\pmod{3}|≡|≥|!=|<|=|...|\cdots|_|^|{|}|(|)|[|]|$|\frac|\sqrt|√|φ|\sum_{k=1}^n|∑|"
    r"lim(n->inf)|\lim_{n\to\infty}|Fn+1|F2n|an-1|a_0=1|<sub>|</sub>|[tex]|\text{|\left|\binom|gcd(|abs(|"
    r"rootsum(|root(|the last digit of |0|9999|.5|-|/|,|;|ₙ|²|n|k",
)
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
    return read_text(Request(read(text, SCOPE, "prove"), SCOPE))


def examine(data):
    try:
        statement = read(data.decode(errors="ignore"), SCOPE, "prove")
        if statement.definitions or not statement.claim or statement.expression:
            return
        plain = read_text(Request(statement, SCOPE))
    except InputError:
        return
    assert shown(plain) == plain, (data.decode(errors="ignore"), plain)


if __name__ == "__main__":
    atheris.Setup(
        [sys.argv[0], "-max_len=400", "-len_control=0", *sys.argv[1:]], examine, custom_mutator=mutated
    )
    atheris.Fuzz()
