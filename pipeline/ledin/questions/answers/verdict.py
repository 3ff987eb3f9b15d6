"""The answer of `check`."""

from contextlib import suppress
from dataclasses import replace

from flint import fmpq

from ledin.errors import Fault, InputError, Offer
from ledin.formulas.printer import as_text
from ledin.formulas.prose import Line, Words, listed, math, text_of
from ledin.formulas.tree import letters_of, number, variable
from ledin.questions.answers import wording
from ledin.questions.answers.proof import (
    Links,
    counterexample_words,
    decided_links,
    point_words,
    range_words,
    read_text,
)
from ledin.questions.answers.report import Proven, Report
from ledin.questions.answers.request import Request
from ledin.questions.finding.forms.layout import scalar_tree
from ledin.questions.language.claims import Claim, Logic, Relation, Stated, claim_math, relation, terms_in
from ledin.questions.language.sequences import Scope
from ledin.questions.language.statement import plain_text
from ledin.questions.proving.decision import Decision, Proof, Searched, merged
from ledin.questions.proving.domain.ranges import range_of

_STATUS = {"false": 1, "undecided": 3, "proven": 0}  # the first that a link has is that of the chain


def verdict(asked: Request, steps: bool = False) -> Report:
    claim, scope, stated = asked.statement.claim, asked.scope, asked.stated
    assert claim
    try:
        links = decided_links(claim, asked)
    except Fault as fault:  # the verdict is what the user gets, so this is the outermost place for it
        links = [(claim, Decision("undecided", reason=str(fault)))]
    decisions = [decision for _, decision in links]
    worst = next(decision for name in _STATUS for decision in decisions if decision.verdict == name)
    proof = merged([d.proof for d in decisions if d.proof]) if worst.proof else None
    lines = _lines(
        Decision(
            "proven", proof, worst.widest if len(links) == 1 and not asked.statement.definitions else None
        )
        if proof
        else worst,
        stated,
        claim,
    )
    if proof and isinstance(claim, Logic) and links[0][0] == claim and _is_vacuous(claim, proof, asked):
        bare = plain_text(replace(asked.statement, claim=claim.right))
        cause = f"the condition {claim_math(claim.left).text()} never holds, so the claim says nothing"
        raise Offer(cause, {bare: "leaves out the condition"})
    if proof and not all(d.is_seen for d in decisions) and letters_of(terms_in(claim)):
        lines.append(("its terms are too large for a second check, so this rests on the proof alone",))
    if proof and isinstance(claim, Relation) and claim.is_equation and len(set(claim.sides)) == 1:
        lines.append(("but it says nothing, as its sides are the same as they were read",))
    if len(links) > 1:
        each = [(claim_math(link), ": ", *_lines(d, stated, link)[0]) for link, d in links]
        lines = [*(lines if proof else [(f"{worst.verdict}, as one link is",)]), *each]
    hints = [hint for link, d in links if d.verdict == "false" for hint in _hints(link, d, stated, scope)]
    found, shown = worst.counterexample, claim_math(claim)
    is_equation = isinstance(claim, Relation) and claim.is_equation
    keys: wording.Json = {
        "read": read_text(asked, with_range=not is_equation or bool(asked.statement.definitions)),
        "verdict": worst.verdict,
        "conditions": wording.conditions(proof) if proof else [],
        "counterexample": found
        and {name: int(c.p) if c.q == 1 else str(c) for name, c in found.point.items()},
        "hints": list(map(text_of, hints)),
        "values": [as_text(scalar_tree(value)) for value in found.values] if found else [],
        "exceptions": proof.exceptions if proof else {},
        "range": list(map(text_of, range_words(stated))),
        "message": "\n".join(map(text_of, lines)),
    }
    keys |= wording.radius_json(proof) if proof else {}
    written = written_proof(links, scope) if steps and proof else []
    return Report(
        shown,
        list(lines),
        scope.used_in(terms_in(claim)),
        keys,
        _STATUS[worst.verdict],
        hints,
        written,
        proven=Proven(claim, proof, scope) if proof else None,
    )


def _is_vacuous(claim: Logic, proof: Proof, asked: Request) -> bool:
    if claim.word == "if":
        with suppress(InputError):
            ((_, never),) = decided_links(claim._replace(right=relation(number(0), ">", number(1))), asked)
            return bool(never.proof and set(never.proof.conditions) <= set(proof.conditions))
    return False


def _hints(claim: Claim, decision: Decision, stated: Stated, scope: Scope) -> list[Words]:
    from ledin.questions.answers.hints import all_hints  # a true claim needs no solver

    if decision.widest:
        return [("true", *wording.extent(decision.widest))]
    return all_hints(claim, stated, scope)


def written_proof(links: Links, scope: Scope) -> list[Line]:
    from ledin.questions.answers.steps.explain import explained_claim

    lines: list[Line] = []
    for link, decision in links:
        if len(links) > 1:
            lines.append(("Proof of ", claim_math(link), "."))
        lines += explained_claim(link, decision, scope)
    return lines


def _lines(decision: Decision, stated: Stated, claim: Claim) -> list[Words]:
    if proof := decision.proof:
        lines: list[Words] = [("proven", *wording.extent(proof)), *_exceptions(proof)]
        widest = decision.widest
        if (
            widest
            and set(widest.conditions) != set(proof.conditions)
            and all(map(range_of(stated).implies, widest.conditions))
            and not widest.converging
        ):
            lines.append(("it even holds", *wording.extent(widest)))
        return lines
    within = (" for ", *listed(words, " and ")) if (words := range_words(stated)) else ()
    if found := decision.counterexample:
        return [
            (
                "false",
                *within,
                ": ",
                *((decision.note,) if decision.note else counterexample_words(found, claim)),
            )
        ]
    searched = [_searched(decision.search)] if decision.search else []
    return [("undecided", *within, f": {decision.reason}"), *searched]


def _exceptions(proof: Proof) -> list[Words]:
    return [
        ("it fails for ", *listed(((math(variable(n), number(value)),) for value in values), " and "))
        for n, values in proof.exceptions.items()
    ]


def _searched(search: Searched) -> Words:
    if not search.points:
        return ("no counterexample was looked for, as the sides have no exact values to compare",)
    start = point_words({name: fmpq(value) for name, value in search.start.items()})
    together = ", in all letters together" if len(search.start) > 1 else ""
    walked = (", from ", *start, f" to {search.distance} steps away{together}") if start else ()
    return (
        f"a search found no counterexample at {search.points:,} points",
        *walked,
        "; that is no proof",
    )
