"""The answer of `check`. A chain A = B = C is decided link by link."""

from flint import fmpq

from ledin.answers import wording
from ledin.answers.report import Report
from ledin.answers.request import Request
from ledin.errors import InputError, LimitError
from ledin.finding.forms.layout import scalar_tree
from ledin.finding.proposals import proposed_sums
from ledin.language.claims import Claim, Logic, Relation, Stated, relations_in, terms_in
from ledin.language.printing.printer import as_text
from ledin.language.printing.prose import Line, Words, claim_math, listed, math, text_of
from ledin.language.sequences import Scope
from ledin.language.tree import letters_of, number, variable
from ledin.proving.claims import decide_claim
from ledin.proving.decide import Decision
from ledin.proving.prover import Proof, merged
from ledin.proving.search import Counterexample, Search
from ledin.proving.stated import Range, range_of

MAX_SIDES = 20

_STATUS = {"false": 1, "undecided": 3, "proven": 0}  # the first that a link has is that of the chain
_FAILURES = {
    "if": "the condition holds, but what should follow does not",
    "iff": "one part holds, and the other does not",
    "and": "one part fails",
    "or": "neither part holds",
}
_ORDINALS = ("the left side", "the right side")


def verdict(asked: Request, steps: bool = False) -> Report:
    claim, scope, stated = asked.statement.claim, asked.scope, asked.stated
    assert claim
    if sum(len(one.sides) for one in relations_in(claim)) > MAX_SIDES:
        raise LimitError(f"the chain is past the limit of {MAX_SIDES} sides")
    typed, letters = range_of(stated), letters_of(terms_in(claim))
    if stray := next(
        (bound for bound in range_of(Stated(stated.bounds)).bounds if not bound.letters & letters), None
    ):
        raise InputError(f"the range is for {min(stray.letters)}, which is no free letter of the claim")
    is_equation = isinstance(claim, Relation) and claim.is_equation
    parts: list[Claim] = list(claim.links()) if isinstance(claim, Relation) and is_equation else [claim]
    links = [(part, decide_claim(part, stated, scope, proposed_sums)) for part in parts]
    decisions = [decision for _, decision in links]
    worst = next(decision for name in _STATUS for decision in decisions if decision.verdict == name)
    proof = merged([d.proof for d in decisions if d.proof]) if worst.proof else None
    lines = _lines(
        Decision(
            "proven", proof, worst.widest if len(links) == 1 and not asked.statement.definitions else None
        )
        if proof
        else worst,
        typed,
        claim,
    )
    if len(links) > 1:
        each = [(claim_math(link), ": ", *_lines(d, typed, link)[0]) for link, d in links]
        lines = [*(lines if proof else [(f"{worst.verdict}, as one link is",)]), *each]
    hints = [hint for link, d in links if d.verdict == "false" for hint in _hints(link, d, stated, scope)]
    found, shown = worst.counterexample, claim_math(claim)
    in_words = list(map(text_of, wording.bounds(range_of(Stated(asked.statement.stated.bounds)).bounds)))
    keys: wording.Json = {
        "read": asked.read_as(
            ", ".join([shown.text(), *in_words * (not is_equation or bool(asked.statement.definitions))])
        ),
        "verdict": worst.verdict,
        "conditions": wording.conditions(proof) if proof else [],
        "counterexample": found
        and {name: int(c.p) if c.q == 1 else str(c) for name, c in found.point.items()},
        "hints": list(map(text_of, hints)),
        "values": [as_text(scalar_tree(value)) for value in found.values] if found else [],
        "exceptions": proof.exceptions if proof else {},
        "range": list(map(text_of, wording.bounds(typed.bounds))),
        "message": "\n".join(map(text_of, lines)),
    }
    written = _steps(links, scope) if steps and proof else []
    return Report(
        shown, list(lines), scope.used_in(terms_in(claim)), keys, _STATUS[worst.verdict], hints, written
    )


def _hints(claim: Claim, decision: Decision, stated: Stated, scope: Scope) -> list[Words]:
    from ledin.answers.hints import all_hints  # a true claim needs no solver

    if decision.widest:
        return [("true", *wording.extent(decision.widest))]
    return all_hints(claim, stated, scope)


def _steps(links: list[tuple[Claim, Decision]], scope: Scope) -> list[Line]:
    from ledin.answers.steps.explain import explained_claim

    lines: list[Line] = []
    for link, decision in links:
        lines += [("Proof of ", claim_math(link), ".")] * (len(links) > 1)
        lines += explained_claim(link, decision, scope)
    return lines


def _lines(decision: Decision, stated: Range, claim: Claim) -> list[Words]:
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
        return [
            ("false", *within, ": ", *((decision.note,) if decision.note else _counterexample(found, claim)))
        ]
    searched = [_searched(decision.search)] if decision.search else []
    return [("undecided", *within, f": {decision.reason}"), *searched]


def _exceptions(proof: Proof) -> list[Words]:
    return [
        ("it fails for ", *listed(((math(variable(n), number(value)),) for value in values), " and "))
        for n, values in proof.exceptions.items()
    ]


def _point(point: dict[str, fmpq]) -> Words:
    return listed((math(variable(name), number(value)),) for name, value in point.items())


def _counterexample(found: Counterexample, claim: Claim) -> Words:
    where = ("at ", *_point(found.point), " ") if found.point else ()
    if isinstance(claim, Logic):
        return (*where, _FAILURES[claim.word])
    if found.link and found.link.division and found.values and not letters_of(found.link.modulus):
        shown = found.link._replace(sides=tuple(map(scalar_tree, found.values)))
        return (*where, "it would say ", claim_math(shown))
    values = ((f"{side} is ", math(scalar_tree(v))) for side, v in zip(_ORDINALS, found.values, strict=False))
    which = ("in ", claim_math(found.link), ", ") if found.link and claim.signs[1:] else ()
    return (*where, *which, *(listed(values, " and ") or ("the infinite sum diverges",)))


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
