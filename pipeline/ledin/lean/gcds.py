"""The three laws of lemmas/Gcd.lean: coprime neighbours, w(n) | w(m·n), and the gcd law."""

from math import gcd

from ledin.formulas.tree import number
from ledin.lean.formulas import Formulas
from ledin.lean.relations import is_never_negative
from ledin.questions.language.functions import is_whole, whole
from ledin.questions.reading.statement import read


def by_a_gcd_law(formulas: Formulas) -> list[str] | None:
    statement = formulas.statement
    claim, scope, letters = statement.proven.claim, statement.proven.scope, statement.integers
    if len(statement.definitions) != 1 or not letters or not all(map(statement.is_natural, letters)):
        return None
    ((symbol, d),) = statement.definitions.items()
    numbers = (*d.initial, *d.coefficients[::-1])
    if len(numbers) != 4 or d.start or d.forcing != number(0) or not all(map(is_whole, numbers)):
        return None
    a, b, p, c = map(whole, numbers)
    start = [
        (
            f"have whole : IsHoradam {d.name} ({a}) ({b}) ({p}) ({c}) := "
            "⟨by decide +kernel, by decide +kernel, fun j => by"
        ),
        (
            f"  have rule : {d.name} (j + 2) = {statement.scalar(numbers[3])} * {d.name} j + "
            f"({statement.scalar(numbers[2])} * {d.name} (j + 1) + 0) + 0 :="
        ),
        f"    {d.name}_rule.step rfl rfl j (.inl (by decide +kernel))",
        "  push_cast; grobner⟩",
    ]

    def is_claim(pattern: str, m: str, n: str) -> bool:
        return claim == read(pattern.format(w=symbol, m=m, n=n), scope).claim

    for m, n in ((letters[0], letters[-1]), (letters[-1], letters[0])):
        end = []
        if is_claim("gcd({w}({n}), {w}({n} + 1)) = 1", m, n) and gcd(a, b) == gcd(b, c) == gcd(p, c) == 1:
            end = [f"exact whole.coprime (by decide) {n}"]
        elif (a, b) == (0, 1) and is_claim("{w}({n}) | {w}({m}*{n})", m, n):
            end = [f"exact whole.divides {m} {n}"]
        elif (a, b) == (0, 1) and is_claim("{w}({n}) | {w}({n}*{m})", m, n):
            end = [f"rw [left, right, Int.mul_comm]; exact whole.divides {m} {n}"]
        elif (a, b, gcd(p, c)) == (0, 1, 1) and is_claim(
            "gcd({w}({m}), {w}({n})) = {w}(gcd({m}, {n}))", m, n
        ):
            end = [f"refine whole.gcd_law (by decide) ?_ {m} {n}", is_never_negative(formulas, symbol)]
        if end:
            formulas.needs.append("Gcd")
            return start + end
    return None
