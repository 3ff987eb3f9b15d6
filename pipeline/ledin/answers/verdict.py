"""The answer of `check`. A chain A = B = C is decided link by link."""

from itertools import pairwise

from flint import fmpq

from ledin.answers import wording
from ledin.answers.report import Report
from ledin.errors import InputError, LimitError
from ledin.language.printing.printer import as_text
from ledin.language.printing.prose import Line, Words, listed, math, text_of
from ledin.language.reading.statement import Statement
from ledin.language.sequences import Scope
from ledin.language.tree import Expression, letters_of, number, variable
from ledin.proving.decide import Decision, decide
from ledin.proving.prover import Proof, merged
from ledin.proving.search import Counterexample, Search
from ledin.proving.stated import Range, range_of

MAX_SIDES = 20

_STATUS = {"false": 1, "undecided": 3, "proven": 0}  # the first that a link has is that of the chain
_ORDINALS = ("the left side", "the right side")


def verdict(statement: Statement, scope: Scope, steps: bool = False) -> Report:
    sides, stated = statement.sides, range_of(statement)
    if len(sides) < 2:
        raise InputError("a claim needs an = sign; for the closed form of one side, use `ledin solve`")
    if len(sides) > MAX_SIDES:
        raise LimitError(f"the chain is past the limit of {MAX_SIDES} sides")
    letters = set[str]().union(*map(letters_of, sides))
    if stray := next((bound for bound in stated.bounds if not bound.letters & letters), None):
        raise InputError(f"the range is for {min(stray.letters)}, which is no free letter of the claim")
    links = [(left, right, decide(left, right, stated, scope)) for left, right in pairwise(sides)]
    decisions = [link[2] for link in links]
    worst = next(decision for name in _STATUS for decision in decisions if decision.verdict == name)
    proof = merged([d.proof for d in decisions if d.proof]) if worst.proof else None
    lines = _lines(
        Decision("proven", proof, worst.widest if len(links) == 1 else None) if proof else worst, stated
    )
    if len(links) > 1:
        is_named = [(math(left, right), ": ", *_lines(d, stated)[0]) for left, right, d in links]
        lines = [*(lines if proof else [(f"{worst.verdict}, as one link is",)]), *is_named]
    hints = [hint for link in links if link[2].verdict == "false" for hint in _hints(*link, scope)]
    found = worst.counterexample
    keys: wording.Json = {
        "read": math(*sides).text(),
        "verdict": worst.verdict,
        "conditions": wording.conditions(proof) if proof else [],
        "counterexample": found
        and {name: int(c.p) if c.q == 1 else str(c) for name, c in found.point.items()},
        "hints": list(map(text_of, hints)),
        "values": [as_text(wording.value_tree(value)) for value in found.values] if found else [],
        "exceptions": proof.exceptions if proof else {},
        "range": list(map(text_of, wording.bounds(stated.bounds))),
        "message": "\n".join(map(text_of, lines)),
    }
    used, shown = scope.used_in(*sides), _steps(links, scope) if steps and proof else []
    return Report(math(*sides), list(lines), used, keys, _STATUS[worst.verdict], hints, shown)


def _hints(left: Expression, right: Expression, decision: Decision, scope: Scope) -> list[Words]:
    from ledin.answers.hints import hints  # a true claim needs no solver

    if decision.widest:
        return [("true", *wording.extent(decision.widest))]
    return hints(left, right, scope)


def _steps(links: list[tuple[Expression, Expression, Decision]], scope: Scope) -> list[Line]:
    from ledin.answers.steps.explain import explained

    lines: list[Line] = []
    for left, right, decision in links:
        lines += [("Proof of ", math(left, right), ".")] * (len(links) > 1)
        if decision.widest:
            lines += explained(left, right, decision.widest, scope)
        else:
            lines.append(("The range is finite, and each value in it was decided by itself.",))
    return lines


def _lines(decision: Decision, stated: Range) -> list[Words]:
    if proof := decision.proof:
        lines: list[Words] = [("proven", *wording.extent(proof)), *_exceptions(proof)]
        widest = decision.widest
        if (
            widest
            and set(widest.conditions) != set(proof.conditions)
            and all(map(stated.implies, widest.conditions))
        ):
            lines.append(("it even holds", *wording.extent(widest)))
        return lines
    within = (" for ", *listed(wording.bounds(stated.bounds), " and ")) if stated.bounds else ()
    if found := decision.counterexample:
        return [("false", *within, ": ", *_counterexample(found))]
    searched = [_searched(decision.search)] if decision.search else []
    return [("undecided", *within, f": {decision.reason}"), *searched]


def _exceptions(proof: Proof) -> list[Words]:
    return [
        ("it fails for ", *listed(((math(variable(n), number(value)),) for value in values), " and "))
        for n, values in proof.exceptions.items()
    ]


def _point(point: dict[str, fmpq]) -> Words:
    return listed((math(variable(name), number(value)),) for name, value in point.items())


def _counterexample(found: Counterexample) -> Words:
    where = ("at ", *_point(found.point), " ") if found.point else ()
    values = (
        (f"{side} is ", math(wording.value_tree(v))) for side, v in zip(_ORDINALS, found.values, strict=False)
    )
    return (*where, *(listed(values, " and ") or ("the infinite sum diverges",)))


def _searched(search: Search) -> Words:
    if not search.compared:
        return ("no counterexample was looked for, as the sides have no exact values to compare",)
    start = _point({name: fmpq(search.start(name)) for name in search.letters})
    steps = f" to {search.distance} steps away" + ", in all letters together" * (len(search.letters) > 1)
    return (
        f"a search found no counterexample at {search.compared:,} points, from ",
        *start,
        f"{steps}; that is no proof",
    )
