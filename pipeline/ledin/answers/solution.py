"""The answer of `solve`, in every format."""

from dataclasses import dataclass

from ledin.algebra.numbers.scalars import Scalar
from ledin.algebra.numbers.surds import Surd
from ledin.answers import wording
from ledin.answers.programs import typed_formula
from ledin.answers.report import Report
from ledin.errors import InputError, LimitError, OutsideError
from ledin.finding.forms.layout import scalar_tree
from ledin.finding.sums.closed import Closed
from ledin.finding.sums.lifting import solved
from ledin.language.moving import partial_sum
from ledin.language.printing.printer import as_text
from ledin.language.printing.prose import Line, math, text_of
from ledin.language.reading.statement import Statement
from ledin.language.sequences import Scope
from ledin.language.tree import Expression, letters_of
from ledin.proving.convergence import Diverges
from ledin.proving.evaluate import Evaluator
from ledin.proving.letters import integer_letters
from ledin.proving.prover import Proof

_FIRST_VALUES = 8
_LONGEST_VALUE = 60  # characters


@dataclass(frozen=True)
class Solved:
    typed: Expression
    scope: Scope
    closed: Closed | None  # None if it diverges

    def report(self, steps: bool = False) -> Report:
        closed, read = self.closed, as_text(self.typed)
        if not closed:
            used = self.scope.used_in(self.typed)
            data: wording.Json = {"read": read, "result": "diverges", "conditions": [], "definitions": []}
            return Report(
                math(self.typed), [("diverges: the terms of the infinite sum do not tend to 0",)], used, data
            )
        data = {
            "read": read,
            "result": as_text(closed.result),
            "conditions": wording.conditions(closed.proof),
            "definitions": list(map(wording.definition, closed.new)),
        }
        lines: list[Line] = [("proven", *wording.extent(closed.proof))]
        used = closed.scope.used_in(self.typed, closed.result)
        return Report(
            math(self.typed, closed.result), lines, used, data, steps=_steps(closed) if steps else []
        )

    def program(self, language: str) -> str:
        if not (closed := self.closed):
            raise InputError(f"{as_text(self.typed)} diverges, so there is no program for it")
        conditions = wording.conditions(closed.proof)
        return typed_formula(self.typed, closed.result, conditions, closed.scope).program(language)


def only_side(statement: Statement) -> Expression:
    if len(statement.sides) > 1:
        raise InputError("this is an equation: decide it with `ledin check`, or give `solve` one side alone")
    return statement.sides[0]


def solution(e: Expression, scope: Scope) -> Solved:
    """Outside the class, the error lists the first values."""
    try:
        return Solved(e, scope, solved(e, scope))
    except Diverges:
        return Solved(e, scope, None)
    except (OutsideError, LimitError) as error:
        letters = sorted(letters_of(e) & integer_letters(scope, e), key=lambda name: (name != "n", name))
        if not letters and (exact := _added_up(e, scope)) is not None:
            return Solved(e, scope, Closed(e, scalar_tree(exact), Proof([], {}, [], [], [], []), scope, []))
        if isinstance(error, LimitError):
            raise
        legend = [text_of(wording.legend(w)) for w in scope.used_in(e)]
        lines = [str(error), f"read as {as_text(e)}", *legend, *_first_values(e, scope, letters)]
        raise OutsideError("\n".join(lines)) from error


def _steps(closed: Closed) -> list[Line]:
    from ledin.answers.steps.explain import explained  # loaded only when asked for

    return explained(closed.typed, closed.result, closed.proof, closed.scope)


def _added_up(e: Expression, scope: Scope) -> Scalar | None:
    if letters_of(e):
        return None
    try:
        exact = Evaluator(scope, budget=10**5).value(e, {})
    except (ArithmeticError, LimitError):
        return None
    return None if isinstance(exact, Surd) else exact


def _first_values(e: Expression, scope: Scope, letters: list[str]) -> list[str]:
    """Of an infinite sum, those of its partial sums."""
    if (partial := partial_sum(e)) and not letters:
        return [f"of its partial sums, {line}" for line in _first_values(partial[0], scope, [partial[1]])]
    evaluator, others = Evaluator(scope, max_bits=20_000, budget=20_000), dict.fromkeys(letters[1:], 1)
    shown = []
    for j in range(_FIRST_VALUES if letters else 1):
        try:
            shown.append(
                as_text(wording.value_tree(evaluator.value(e, dict.fromkeys(letters[:1], j) | others)))
            )
        except ArithmeticError:
            shown.append("undefined")
        except LimitError:
            break
        if len(shown[-1]) > _LONGEST_VALUE:
            break
    if set(shown) <= {"undefined"}:
        return []
    where = "".join(f"{name} = 1, " for name in others) + "".join(
        f"{name} = 0, 1, ..." for name in letters[:1]
    )
    return [f"the values for {where} are {', '.join(shown)}" if letters else f"its value is {shown[0]}"]
