"""The verdict on a claim in the paper's notation for a finite range of m, which is decided m by m."""

from dataclasses import replace

from ledin.formulas.prose import Line, Words, math, text_of
from ledin.formulas.tree import letters_of, number, variable
from ledin.questions.answers import wording
from ledin.questions.answers.proof import range_words, read_text
from ledin.questions.answers.report import Report
from ledin.questions.answers.request import Request
from ledin.questions.answers.verdict import verdict
from ledin.questions.language.claims import Claim, claim_math, terms_in, with_sides
from ledin.questions.language.moving import moved
from ledin.questions.language.notation import without_notation
from ledin.questions.proving.decision import merged

_WRITTEN_OUT = 3  # cases whose proofs are shown


def for_each_power(asked: Request, claim: Claim, m: str, values: range, steps: bool) -> Report:
    """The least m at which the claim is false decides. Failing that, the least undecided one does."""
    cases = dict[int, Report]()
    for value in values:
        cases[value] = verdict(_case(asked, claim, m, value), steps and len(cases) < _WRITTEN_OUT)
        if cases[value].status == 1:
            break
    value = max(cases, key=lambda j: (cases[j].status == 1, cases[j].status, -j))
    deciding = cases[value]
    keys = deciding.keys | {
        "read": read_text(asked, with_range=True),
        "range": list(map(text_of, range_words(asked.statement.stated))),
        "hints": [],
    }
    written = list[Line]()
    if deciding.status:
        first, *more = str(keys["message"]).removeprefix(str(keys["verdict"])).splitlines()
        cause = first.replace(" for ", " and ", 1) if first.startswith(" for ") else first
        lines: list[Words] = [(f"{keys['verdict']} for ", math(variable(m), number(value)), cause)]
        lines += [(line,) for line in more]
        if isinstance(point := keys["counterexample"], dict):
            keys["counterexample"] = {m: value} | point
    else:
        proof = merged([case.proven.proof for case in cases.values() if case.proven])
        rest = wording.extent(proof)
        lines = [
            (
                "proven for each ",
                math(variable(m)),
                f" from {values[0]} to {values[-1]}",
                *([", and"] if rest else []),
                *rest,
            )
        ]
        keys["conditions"] = [f"{m} >= {values[0]}", f"{m} <= {values[-1]}", *wording.conditions(proof)]
        keys["exceptions"] = proof.exceptions
        lines += [(f"it fails for {n} in {points}",) for n, points in proof.exceptions.items()]
        for j, case in cases.items():
            if case.steps and case.formula:
                written += [
                    ("For ", math(variable(m), number(j)), " the claim is ", case.formula, "."),
                    *case.steps,
                ]
        if steps and len(cases) > _WRITTEN_OUT:
            written.append(("The other cases are proven in the same way.",))
    keys["message"] = "\n".join(map(text_of, lines))
    sequences = asked.scope.used_in(terms_in(claim))
    return Report(claim_math(claim), list(lines), sequences, keys, deciding.status, steps=written)


def _case(asked: Request, claim: Claim, m: str, value: int) -> Request:
    stated, at = asked.statement.stated, {m: value}
    bounds = {e: moved(e, at) for e in stated.bounds if letters_of(e) != {m}}
    stated = stated._replace(
        bounds=tuple(bounds.values()),
        strict=frozenset(bounds[e] for e in stated.strict if e in bounds),
        integers=stated.integers - {m},
        naturals=stated.naturals - {m},
    )
    case = with_sides(claim, lambda e: without_notation(moved(e, at), asked.scope))
    return Request(replace(asked.statement, claim=case, stated=stated), asked.scope)
