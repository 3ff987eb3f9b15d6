"""The proven formula of a recurrence, or of a system of them."""

from typing import NamedTuple

from ledin.errors import Fault, LimitError
from ledin.formulas.printer import as_text
from ledin.formulas.tree import Expression
from ledin.questions.answers import wording
from ledin.questions.answers.request import Request
from ledin.questions.answers.wording import Json
from ledin.questions.finding.proposals import proposed_sums
from ledin.questions.finding.recurrences import RootForm, solution_of
from ledin.questions.language.claims import Stated, relation
from ledin.questions.language.linear import single
from ledin.questions.language.sequences import Scope
from ledin.questions.language.statement import Typed
from ledin.questions.proving.claims import decide_claim
from ledin.questions.proving.decision import Proof
from ledin.questions.proving.domain.inequalities import at_least
from ledin.questions.proving.second_look import proven
from ledin.questions.reading.definitions import written_out


class Solved(NamedTuple):
    """A solution and a proven formula for each sequence, and the keys of the answer that follow at once."""

    solutions: list[RootForm]
    results: list[tuple[Expression, Proof]]
    keys: Json


def solved_recurrence(asked: Request) -> Solved:
    group, scope = asked.statement.definitions, asked.scope
    solutions = [solution_of(one, group, scope) for one in group]
    results = [
        proven_formula(one, solution, len(group) == 1, scope)
        for one, solution in zip(group, solutions, strict=True)
    ]
    result, proof = results[0]
    keys: Json = {"result": as_text(result), "conditions": wording.conditions(proof), "definitions": []}
    return Solved(solutions, results, keys)


def general_term(solution: RootForm) -> Expression:
    return wording.term_of(solution.w.symbol, single(solution.n))


def proven_formula(one: Typed, solution: RootForm, is_alone: bool, scope: Scope) -> tuple[Expression, Proof]:
    """A general solution is proven by putting it into the recurrence."""
    n, result = solution.n, solution.formula()
    claim = relation(general_term(solution), "=", result)
    if one.equation and not one.given and is_alone:
        if not solution.basis():
            raise LimitError("this general solution is past the limit of free constants: give first terms")
        result = solution.general()
        left, right = (
            written_out(side, {one.symbol: relation(general_term(solution), "=", result)})
            for side in one.equation.sides
        )
        claim = relation(left, "=", right)
        if proof := proven(left, right, scope):
            return result, proof
    else:
        decision = decide_claim(claim, Stated((at_least(n, solution.start).tree(),)), scope, proposed_sums)
        if decision.proof:
            return result, decision.proof
    raise Fault("the explicit formula failed its proof")
