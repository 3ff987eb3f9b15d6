"""Seeded whole texts, and their examination from reading to the printed answer against values by definition.

`python -m support.random_texts FIRST COUNT`, in tests/, examines more of them than the tests do.
"""

import random
import re
import signal
import sys
from collections import Counter
from contextlib import suppress
from itertools import product
from multiprocessing import Pool

from flint import fmpq

import ledin
from ledin.api.typed import _scope
from ledin.errors import LimitError
from ledin.formulas.tree import letters_of
from ledin.questions.answers.request import request
from ledin.questions.language.claims import terms_in
from ledin.questions.language.direct import Direct
from support.random_domains import KINDS

PARAMETERS = {"x": fmpq(3), "y": fmpq(-2), "a": fmpq(2), "b": fmpq(7), "p": fmpq(5), "q": fmpq(3)}
NAMES = ["F", "F", "F", "L", "L", "Pell", "J", "Le", "Tri", "N", "S", "M"]


def linear(rng, letters):
    chosen = rng.sample(letters, min(len(letters), rng.choice([1, 1, 1, 2])))
    text = "+".join(
        [*(f"({rng.choice([1, 1, 1, 2, -1])})*{name}" for name in chosen), f"({rng.randint(-3, 3)})"]
    )
    return f"floor(({text})/{rng.choice([2, 3])})" if rng.random() < 0.1 else text


def formula(rng, letters, depth=2):
    """Letters of sums are reused, limits cross, and powers and bases may be 0."""
    if depth and rng.random() < 0.6:
        k = rng.choice("kkjnm")
        low, high = (rng.choice([linear(rng, letters), str(rng.randint(0, 2))][:count]) for count in (2, 1))
        weight = rng.choice(
            [""] * 6 + [f"binomial({rng.choice([letters[0], '2'])},{k})^{rng.choice([0, 1, 1])}*"]
        )
        return f"(sum({k}={low}..{high}) {weight}({formula(rng, [*letters, k, k], depth - 1)}))"
    if depth and rng.random() < 0.6:
        parts = [formula(rng, letters, depth - 1) for _ in range(2)]
        return rng.choice(["{} + {}", "({})*({})", "{} - ({})^0", "({})/({})", "0*({}) + ({})^1"]).format(
            *parts
        )
    index, base = linear(rng, letters), rng.choice(["(-1)", "2", "(1/2)", "0", "x", "phi", "sqrt(8)"])
    name = rng.choice([*NAMES, "w"])
    return rng.choice(
        [f"{name}({index})"] * 3 + [f"({index})", f"{base}^({index})", "1", f"binomial({index},2)"]
    )


def stated_range(rng, letters):
    if not letters:
        return ""
    a, b = rng.choice(letters), rng.choice(letters)
    ways = [f"{a} >= {rng.randint(-3, 4)}", f"{a} <= {rng.randint(-1, 6)}", f"{a} in Z"]
    ways += [f"{a} >= {b} + ({rng.randint(-2, 3)})"] * 2 * (a != b)
    return "".join(f", {way}" for way in rng.sample(ways, rng.randint(0, 2)))


def changed(rng, text):
    """With one number one more or one less."""
    if not (numbers := list(re.finditer(r"\d+", text))):
        return text + " + 1"
    one = rng.choice(numbers)
    return f"{text[: one.start()]}{abs(int(one[0]) + rng.choice([1, -1]))}{text[one.end() :]}"


def in_one_letter(rng):
    def term():
        index = f"{rng.choice([1, 1, 1, 2, 3])}*n+{rng.randint(0, 3)}"
        power = f"{rng.choice(['2', '3', '(-1)', '(-2)', '(3/2)', 'phi'])}^n"
        return rng.choice(
            [f"{rng.choice(NAMES)}({index})"] * 4 + [power, f"n^{rng.randint(1, 3)}", str(rng.randint(0, 9))]
        )

    return rng.choice(["{}"] * 4 + ["{} + {}", "{} - {}", "{}*{}", "{}/({})", "abs({} - {})"]).format(
        term(), term()
    )


def relation(rng, depth=1):
    if depth and rng.random() < 0.3:
        return rng.choice(["{} iff {}", "if {} then {}", "{} or {}", "{} and {}"]).format(
            relation(rng, 0), relation(rng, 0)
        )
    a, b, m, name = in_one_letter(rng), in_one_letter(rng), rng.randint(1, 12), rng.choice(NAMES)
    near = rng.choice(["phi^n/sqrt(5)", "phi^n", "2^n/3"])
    return rng.choice(
        [
            *[f"{a} {rng.choice(['<', '<=', '>', '>=', '!='])} {b}"] * 4,
            f"{m} | {a}",
            f"{m} | n + {rng.randint(0, 2)}",
            f"{a} = {b} (mod {m})",
            f"(({a}) mod {m}) {rng.choice(['<', '=', '!='])} {rng.choice([b, '1'])}",
            f"{name}(n) | {rng.choice([name, 'F'])}({rng.randint(1, 4)}*n + {rng.choice([0, 0, 1])})",
            f"gcd({name}(n), {name}(n+{rng.randint(1, 4)})) {rng.choice(['=', '<='])} {rng.randint(1, 2)}",
            f"{name}(n) = {rng.choice(['round', 'floor'])}({near})",
        ]
    )


def two_letters(rng):
    """With a product of letters in an index."""
    w, u, v, q = rng.choice(
        [("F", "F", "L", -1), ("L", "F", "L", -1), ("J", "J", "JL", -2), ("Q", "Pell", "Q", -1)]
    )
    return rng.choice(
        [
            f"{w}(m*(n+1)) = {v}(m)*{w}(m*n) - ({q})^m*{w}(m*(n-1))",
            f"{w}(2*m*n) = {v}(m*n)*{w}(m*n) - {int(w != u) * 2}*({q})^(m*n)",
            f"sum(k=0..n) binomial(n,k)*{u}(m)^k*({-q}*{u}(m-1))^(n-k)*{w}(k) = {w}(m*n)",
            f"{u}(m)*sum(k=1..n) ({q})^(m*(n-k))*{v}(2*m*k - m*n + m*n)/({q})^(m*(n-k)) = {u}(m*n)",
            f"sum(k=0..n) {v}(m)^k*({v}(m) - 1) = {v}(m)^(n+1) - 1",
            f"{w}(n) | {w}({rng.choice(['m', '(2*m+1)', '2*m'])}*n)",
            f"if {rng.choice(['m', '2', '3'])} | n then {w}({rng.choice(['m', '3'])}) | {w}(n)",
            f"{rng.randint(2, 5)} | {w}({rng.randint(1, 6)}*n)*{v}(m+1)",
        ]
    )


def recurrence(rng):
    order = rng.randint(1, 4)
    earlier = " + ".join(
        f"({rng.choice([-3, -2, -1, 1, 2, 4, '1/2'])})*c(n-{i})" for i in range(1, order + 1)
    )
    forcing = rng.choice(["", "", " + 3", " + n*2^n", " + (-1)^n", " + F(n)", " + n^2", " + floor(n/2)"])
    first = rng.randint(-1, 3)
    given = (f"c({first + j}) = {rng.randint(-5, 5)}" for j in range(order + rng.choice([0, 0, 0, 1, 2])))
    return f"{rng.choice([1, 1, 2])}*c(n) = {earlier}{forcing}, {', '.join(given)}"


def fractions(rng):
    w, top = rng.choice([("F", "(-1)^k"), ("L", "(-1)^k"), ("Pell", "(-1)^k"), ("J", "(-2)^k"), ("", "1")])
    top = rng.choice([top, top, top, "1", f"{w}(k+1)"])
    low, gap, shift = rng.randint(0, 2), rng.randint(1, 4), rng.randint(0, 3)
    high = rng.choice(["n", "2*n", "n-2"])
    return f"sum(k={low}..{high}) {top}/({w}(k+{shift})*{w}(k+{shift + gap}))"


def truth(text, point):
    """By definition. None where there is no value, or too much work."""
    asked = request(text, _scope(None), "prove")
    with suppress(ArithmeticError, LimitError):
        return Direct(asked.scope.sequences, PARAMETERS | point, 10**5).holds(asked.statement.claim, {})


def points(text, *conditions):
    """Of its letters, where these hold."""
    asked = request(text, _scope(None), "prove")
    letters = sorted(letters_of(terms_in(asked.statement.claim)) - PARAMETERS.keys())
    claims = [request(condition, _scope(None), "prove").statement for condition in conditions]
    for values in product(range(-4, 6) if letters[1:] else range(-6, 40), repeat=len(letters)):
        direct = Direct(
            asked.scope.sequences, PARAMETERS | dict(zip(letters, map(fmpq, values), strict=True)), 10**4
        )
        with suppress(ArithmeticError):
            if all(direct.holds(claim.claim, {}) for claim in claims):
                with suppress(ArithmeticError, LimitError):
                    direct.budget = 10**4
                    yield values, direct.holds(asked.statement.claim, {})


def assert_holds(text, conditions):
    found = list(points(text, *(condition for condition in conditions if re.search("[<>!]=", condition))))
    assert all(holds for _, holds in found), (
        text,
        conditions,
        next(values for values, holds in found if not holds),
    )


def examine_claim(text, stated=""):
    verdict = ledin.check(text + stated, steps=True)
    assert "fault" not in verdict.message, (text + stated, verdict.message)
    assert ledin.check(verdict.read).read == verdict.read, text
    if verdict.verdict == "proven":
        # Only a number as a lower bound, and what must not be 0, may narrow a stated range.
        kept = [c for c in verdict.conditions if not stated or re.fullmatch(r"\w >= -?\d+|.* != 0", c)]
        lows = [re.match(r"\w >= ", c) for c in verdict.range if re.fullmatch(r"\w >= -?\d+", c)]
        fixed = {low[0] for low in lows} | {f"{name} >= " for name in re.findall(r"(\w) in Z", stated)}
        assert_holds(text, [*verdict.range, *(c for c in kept if c[:5] not in fixed)])
    elif verdict.counterexample:
        point = {
            name: fmpq(*map(int, str(value).split("/"))) for name, value in verdict.counterexample.items()
        }
        assert not truth(text, point), (text, point)
        assert all(truth(bound, point) for bound in verdict.range), (text + stated, point)
    return verdict.verdict


def examine_formula(rng, text):
    solution = ledin.solve(text)
    if solution.definitions:
        return "solved"
    claim = f"{text} = {solution.result}"
    assert_holds(claim, solution.conditions)
    letters = sorted(letters_of(terms_in(request(claim, _scope(None)).statement.claim)) - PARAMETERS.keys())
    examine_claim(claim, stated_range(rng, letters))
    return "changed: " + examine_claim(changed(rng, claim), stated_range(rng, letters))


def examine_relation(text):
    verdict = examine_claim(text)
    holds = (solution := ledin.solve(text)).holds
    for (n,), is_true in points(text, *solution.conditions):
        member = n in holds["values"] if n < holds["from"] else n % holds["modulus"] in holds["residues"]
        assert member == is_true, (text, n)
    return verdict


def examine_recurrence(text):
    solution = ledin.solve(text, steps=True)
    for key in ("result", "named"):
        if formula := getattr(solution, key, None):
            assert_holds(f"Let {text}. Then c(n) = {formula}", [*solution.conditions, "n <= 16"])
    return "solved"


def examine(seed):
    """Returns its kind and how it ended."""
    rng = random.Random(f"text {seed}")
    kind = rng.choice(
        ["formula"] * 10
        + ["equation"] * 2
        + ["relation"] * 5
        + ["letters", "recurrence", "fractions"]
        + [*KINDS] * 2
        + ["typed"] * 8
    )
    letters = rng.choice([["n"], ["n"], ["n", "m"]])
    try:
        if kind in KINDS:
            return kind, KINDS[kind](rng)
        if kind in ("formula", "fractions"):
            return kind, examine_formula(rng, formula(rng, letters) if kind == "formula" else fractions(rng))
        if kind == "equation":
            return kind, examine_claim(
                f"{formula(rng, letters)} = {formula(rng, letters, 1)}", stated_range(rng, letters)
            )
        if kind == "letters":
            text = two_letters(rng)
            return kind, examine_claim(changed(rng, text) if rng.random() < 0.6 else text)
        return kind, examine_relation(relation(rng)) if kind == "relation" else examine_recurrence(
            recurrence(rng)
        )
    except ledin.InputError as error:
        assert "fault" not in str(error), error
        return kind, "refused"


def outcome(seed):
    """Or how it failed. One that takes a minute is counted apart."""
    signal.signal(signal.SIGALRM, lambda *_: sys.exit())
    signal.alarm(60)
    try:
        return examine(seed)
    except (Exception, SystemExit) as failure:
        print(seed, repr(failure)[:400], flush=True)
        return "FAILED", "too slow" if isinstance(failure, SystemExit) else type(failure).__name__
    finally:
        signal.alarm(0)


if __name__ == "__main__":
    first, count = map(int, sys.argv[1:])
    with Pool(maxtasksperchild=20) as pool:
        outcomes = Counter(pool.imap_unordered(outcome, range(first, first + count), 10))
    print(*sorted(outcomes.items()), sep="\n")
