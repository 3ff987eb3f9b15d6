"""The answer of `solve` for a formula: its closed form, or its value if it has no letter."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

from ledin.errors import InputError, LimitError, OutsideError
from ledin.formulas.printer import as_text, length
from ledin.formulas.prose import Line, math, text_of
from ledin.formulas.tree import (
    Expression,
    alone,
    holds,
    is_function,
    letters_of,
    number,
    power,
    variable,
    walk,
)
from ledin.questions.answers import wording
from ledin.questions.answers.any_power import for_any_power
from ledin.questions.answers.programs import program
from ledin.questions.answers.report import Proven, Report
from ledin.questions.answers.request import Request
from ledin.questions.answers.wording import Json
from ledin.questions.finding.forms.layout import scalar_tree
from ledin.questions.finding.proposals import proposed_sums
from ledin.questions.finding.sums.closed import MAX_VALUE_BITS, Closed, closed_form, explicit_form
from ledin.questions.finding.sums.lifting import solved
from ledin.questions.language.claims import claim_math, relation
from ledin.questions.language.functions import whole
from ledin.questions.language.moving import own_letters, partial_sum
from ledin.questions.language.sequences import Scope
from ledin.questions.proving.analysis.convergence import Diverges, converges_somewhere
from ledin.questions.proving.claims import tidied
from ledin.questions.proving.decision import Decision, Proof, merged
from ledin.questions.proving.domain.letters import integer_letters
from ledin.questions.proving.domain.ranges import Range
from ledin.questions.proving.domain.whole_values import is_integral
from ledin.questions.proving.equations.grid import has_steps
from ledin.questions.proving.evaluation.exact import Evaluator
from ledin.questions.proving.kinds import needs_resolving
from ledin.questions.proving.second_look import look_at_divergence, look_at_proof

_FIRST_VALUES = 8
_LONGEST_VALUE = 60  # characters


def solution(asked: Request, steps: bool = False, explicit: bool = False) -> Report:
    """Outside the class, the error lists the first values."""
    typed, scope = asked.statement.expression, asked.scope
    e = own_letters(typed, scope)
    if is_function(e, "mod") and len(letters_of(e)) == 1 and not letters_of(e[0].factors[0].parts[0]):
        from ledin.questions.answers.members import solved_period

        return solved_period(asked, e)
    shown = asked.statement.in_notation or typed
    read = typed if asked.statement.notation_of else shown  # it must read back to the same
    keys: Json = {"read": asked.read_as(as_text(read)), "conditions": [], "definitions": []}
    if report := for_any_power(typed, keys, scope):
        return report
    try:
        closed = _closed(e, scope)
    except Diverges as failure:
        if not holds(e, "limit"):
            look_at_divergence(typed, scope)
        return _divergent(typed, failure, keys, scope, steps)
    except OutsideError as error:
        if report := _in_digits(typed, e, keys, scope):
            return report
        raise _with_values(error, e, scope) from error
    proven_form, lines = closed, list[Line]()
    if explicit:
        closed = explicit_form(closed)
    elif not letters_of(closed.result) and not closed.scope.parameters_in(closed.result):
        with suppress(ArithmeticError, LimitError):
            closed = replace(
                closed,
                result=scalar_tree(Evaluator(closed.scope, max_bits=MAX_VALUE_BITS).value(closed.result, {})),
                new=[],
            )
        if proven_form.result not in (e, closed.result) and holds(proven_form.result, "call"):
            lines.append(("that is ", math(proven_form.result)))
    _check_that_it_says_something(typed, closed)
    look_at_proof(relation(typed, "=", closed.result), closed.proof, closed.scope)
    if not converges_somewhere(closed.proof.converging, asked.stated.real):
        raise OutsideError(f"no point of the stated range was found at which {as_text(typed)} converges")
    closed = replace(closed, proof=tidied(closed.proof, closed.scope))
    conditions = wording.conditions(closed.proof)
    keys |= {
        "result": as_text(closed.result),
        "conditions": conditions,
        "definitions": list(map(wording.definition, closed.new)),
    }
    keys |= wording.radius_json(closed.proof)
    if not explicit and (cases := _other_cases(closed)):
        keys["cases"] = [{key: keys[key] for key in ("result", "conditions")}, *(case for case, _ in cases)]
        lines += [line for _, line in cases]
    if (
        not letters_of(closed.result)
        and holds(closed.result, "function", "root")
        and (digits := _digits(closed.result, closed.scope))
    ):
        keys["decimal"] = digits
        lines.append((f"about {digits}",))
    return Report(
        math(shown, closed.result),
        [("proven", *wording.extent(closed.proof)), *lines],
        closed.scope.used_in(typed, closed.result),
        keys,
        steps=_steps(closed if explicit else proven_form) if steps else [],
        program=partial(program, typed, (closed.result, proven_form.result), conditions, closed.scope),
        letters=tuple(sorted(letters_of(e))),
        proven=Proven(relation(typed, "=", closed.result), closed.proof, closed.scope),
    )


def _check_that_it_says_something(typed: Expression, closed: Closed) -> None:
    """A formula without letters must come to a value."""
    result = closed.result
    if letters_of(typed) or closed.scope.parameters_in(typed):
        return
    if holds(result, "call") and not holds(typed, "sum", "limit", "function", "root"):
        raise LimitError(
            f"the value of {as_text(typed)} is past the limit of digits; ask for a residue with --mod"
        )
    for root in (f._replace(exponent=()) for f in walk(result) if f.kind == "root"):
        if not _digits(alone(root), closed.scope):
            raise InputError(f"{as_text(alone(root))} has no value, as its polynomial has no real root")


def _other_cases(closed: Closed) -> list[tuple[Json, Line]]:
    """The JSON and the line for each residue class of a step that the conditions leave out."""
    if not closed.proof.varying or not has_steps(closed.typed, closed.scope):
        return []
    from ledin.questions.finding.sums.stepped import other_classes

    cases: list[tuple[Json, Line]] = []
    for h, modulus, residue, case in other_classes(closed):
        member = relation(variable(h), "=", number(residue), number(modulus))
        if modulus == 2:  # in the shape of the first case's own condition
            member = relation(power(number(-1), variable(h)) + number(1 - 2 * residue), "!=", number(0))
        when = (f"{('even', 'odd')[residue]} {h}",) if modulus == 2 else (claim_math(member),)
        proof = replace(case.proof, letters=[name for name in case.proof.letters if name != h])
        conditions = [claim_math(member).text(), *wording.conditions(proof)]
        line = ("for ", *when, " it is ", math(case.result), ", proven", *wording.extent(proof))
        cases.append(({"result": as_text(case.result), "conditions": conditions}, line))
    return cases


def resolved(e: Expression, scope: Scope) -> Closed | None:
    """The closed form of a limit or of a sum of fractions. It is None if none is found."""
    from ledin.questions.proving.analysis.telescoping import Resolver

    resolver = Resolver(scope, proposed_sums)
    if needs_resolving(plain := resolver.resolved(e)):
        return None
    own = Proof(sorted(letters_of(e) & integer_letters(scope, e)), others=resolver.conditions)
    if holds(plain, "root"):
        own.varying = [below for f in walk(plain) if f.kind == "fraction" and letters_of(below := f.parts[0])]
        closed = Closed(e, plain, Proof(), scope, [])
    else:
        closed = closed_form(plain, scope)
    if letters_of(plain) and not holds(plain, "sum"):
        closed = replace(closed, result=min(plain, closed.result, key=length))
    proof = merged([closed.proof, own])
    proof.lows = {n: max(low, 0) for n, low in proof.lows.items()}
    return replace(closed, typed=e, proof=tidied(proof, closed.scope))


def _digits(e: Expression, scope: Scope) -> str:
    """The value in certified digits, or nothing if none are found."""
    from ledin.questions.proving.analysis.enclosures import decimal

    with suppress(ArithmeticError, InputError):
        return decimal(e, scope)
    return ""


def _closed(e: Expression, scope: Scope) -> Closed:
    try:
        if (needs_resolving(e) or holds(e, "root")) and (found := resolved(e, scope)):
            return found
        if is_function(e, "mod") and not letters_of(e) and (remainder := _remainder(e, scope)):
            return Closed(e, remainder, Proof(), scope, [])
        return solved(e, scope)
    except (OutsideError, LimitError):
        if not letters_of(e):
            with suppress(ArithmeticError, LimitError):
                return Closed(
                    e,
                    scalar_tree(Evaluator(scope, budget=10**5).value(e, {})),
                    Proof(),
                    scope,
                    [],
                )
        raise


def _remainder(e: Expression, scope: Scope) -> Expression:
    """Of a whole number, which may be far too long to work out."""
    from ledin.questions.answers.values import value

    factor = e[0].factors[0]
    with suppress(ArithmeticError):
        if is_integral(factor.inner, Range(), scope):
            return scalar_tree(
                value(factor.inner, scope, {}, whole(Evaluator(scope).value(factor.parts[0], {})))
            )
    return ()


def _divergent(e: Expression, failure: Diverges, keys: Json, scope: Scope, steps: bool) -> Report:
    why = (
        str(failure)
        if needs_resolving(e) and type(failure) is not Diverges
        else "the terms of the infinite sum do not tend to 0"
    )
    if type(failure) is not Diverges:
        why = _of_the_whole(e, why, getattr(failure, "sign", 0))
    word = "no limit" if holds(e, "limit") else "diverges"
    reason = (
        "A sequence with a linear recurrence tends to 0 only if every root of its shortest recurrence "
        "lies inside the unit circle."
    )
    written: list[Line] = [
        (reason, " Here one does not, so the terms do not tend to 0, and the sum diverges.")
    ]

    def refused(language: str) -> str:
        raise InputError(f"{as_text(e)} diverges, so there is no program for it")

    shown = written if steps and type(failure) is Diverges else []
    return Report(
        math(e),
        [(f"{word}: {why}",)],
        scope.used_in(e),
        keys | {"result": word, "reason": why},
        steps=shown,
        program=refused,
    )


def _of_the_whole(e: Expression, why: str, sign: int) -> str:
    """`why` and `sign` belong to a limit or a series in e, which may have a factor or be a divisor."""
    endless = [term for term in e if holds((term,), "limit", "infinity")]
    part, *others = (factor for term in endless for factor in term.factors)
    if others or part.exponent or part.kind not in ("limit", "sum") or not endless[0].coefficient:
        return f"of one of its parts, {why}"
    if sign and endless[0].negative:
        return "it tends to -inf" if sign > 0 else "it tends to inf"
    return why


def _in_digits(typed: Expression, e: Expression, keys: Json, scope: Scope) -> Report | None:
    """For a series without a closed form."""
    if letters_of(e) or not needs_resolving(e) or not (digits := _digits(e, scope)):
        return None
    lines: list[Line] = [(f"about {digits}, in certified digits",), ("no closed form was found",)]
    return Report(math(typed), lines, scope.used_in(e), keys | {"result": None, "decimal": digits}, status=3)


def _with_values(error: OutsideError, e: Expression, scope: Scope) -> OutsideError:
    letters = sorted(letters_of(e) & integer_letters(scope, e), key=lambda name: (name != "n", name))
    legend = [text_of(wording.legend(w)) for w in scope.used_in(e)]
    cause = str(error) + (
        ", and no closed form was found that telescopes"
        if needs_resolving(e) and not holds(e, "limit")
        else ""
    )
    return OutsideError(
        "\n".join([cause, f"read as {as_text(e)}", *legend, *_first_values(e, scope, letters)])
    )


def _steps(closed: Closed) -> list[Line]:
    from ledin.questions.answers.steps.explain import explained_claim  # loaded only when asked for

    return explained_claim(
        relation(closed.typed, "=", closed.result),
        Decision("proven", closed.proof, closed.proof),
        closed.scope,
    )


def _first_values(e: Expression, scope: Scope, letters: list[str]) -> list[str]:
    """Of an infinite sum, those of its partial sums."""
    if (partial := partial_sum(e)) and not letters:
        return [f"of its partial sums, {line}" for line in _first_values(partial[0], scope, [partial[1]])]
    evaluator, others = Evaluator(scope, max_bits=20_000, budget=20_000), dict.fromkeys(letters[1:], 1)
    shown = []
    for j in range(_FIRST_VALUES if letters else 1):
        try:
            shown.append(as_text(scalar_tree(evaluator.value(e, dict.fromkeys(letters[:1], j) | others))))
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
