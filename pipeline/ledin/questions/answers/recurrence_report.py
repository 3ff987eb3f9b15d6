"""All that is said about a solved recurrence besides its formula: other forms, roots, terms and special
cases.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import takewhile

from flint import fmpq

from ledin.algebra.numbers.exact import ZERO
from ledin.algebra.numbers.parameters import parameter, quotient, top_and_bottom
from ledin.algebra.numbers.scalars import bits, degrees, rationals, specialised
from ledin.algebra.numbers.surds import Surd, norm
from ledin.errors import InputError
from ledin.formulas.printer import as_text, length
from ledin.formulas.prose import Line, Math, Words, listed, math
from ledin.formulas.tree import Expression, holds, letters_of, number, variable
from ledin.questions.answers import wording
from ledin.questions.answers.recurrence import Solved, general_term, proven_formula
from ledin.questions.answers.report import Proven, Report
from ledin.questions.answers.request import Request
from ledin.questions.finding.forms.layout import scalar_tree
from ledin.questions.finding.recurrences import RootForm, solution_of
from ledin.questions.finding.series import generating_function
from ledin.questions.finding.sums.naming import in_sequences
from ledin.questions.language.claims import relation, terms_in
from ledin.questions.language.sequences import Scope
from ledin.questions.language.statement import Typed
from ledin.questions.proving.decision import Proof, merged
from ledin.questions.proving.recurrences.shortest import fitted_run
from ledin.questions.proving.recurrences.typed_sequences import with_sequences
from ledin.questions.proving.second_look import proven

_TERMS = 10
_ROOT_DIGITS = 12
_MAX_NAMED_ORDER = 12
_LONGEST_TERM = 400  # bits


def report_of(asked: Request, solved: Solved, steps: bool) -> Report:
    solutions, results, keys = solved.solutions, solved.results, {"read": asked.read_as("")} | solved.keys
    group, scope, first, (result, proof) = asked.statement.definitions, asked.scope, solutions[0], results[0]
    term, is_general = general_term(first), not group[0].given and len(group) == 1
    lines: list[Line] = [("proven", *wording.extent(proof))]
    typed = tuple([t for one in group for claim in one.claims() for t in terms_in(claim)])
    if free := sorted(letters_of(result).difference(letters_of(typed), _of_others(group, scope))):
        lines.append(
            ("the general solution, for any ", *listed(((math(variable(name)),) for name in free), " and "))
        )
    lines += [
        (math(general_term(other), e), *wording.extent(its))
        for other, (e, its) in zip(solutions[1:], results[1:], strict=True)
    ]
    if group[1:]:
        keys["results"] = {one.symbol: as_text(e) for one, (e, _) in zip(group, results, strict=True)}
    for key, words, value in _more(first, result, is_general, asked):
        keys[key] = value
        lines.append(words)
    if cases := list(_other_cases(group, proof, asked)):
        keys["cases"] = [
            {"when": when.text(), "result": as_text(e), "conditions": when.text().split(" and ")}
            for when, e in cases
        ]
        lines += [("if ", when, ": ", math(term, e)) for when, e in cases]
    written = []
    if steps:
        from ledin.questions.answers.steps.recurrence import by_its_roots

        written = by_its_roots(first, result, is_general, [one.symbol for one in group], scope)
    forms_of_it = (result,) if is_general else (result, term)
    others = {general_term(other): e for other, (e, _) in zip(solutions[1:], results[1:], strict=True)}

    def exported(language: str) -> str:
        from ledin.questions.answers.programs import program

        needs = wording.conditions(merged([its for _, its in results]))
        return program(result if is_general else term, forms_of_it, needs, scope, language, others=others)

    used = [scope.sequences[one.symbol] for one in group if not is_general]
    used += [w for w in scope.used_in(typed) if w not in used and w.symbol != group[0].symbol]
    named = re.findall(r"(\w+)\(", str(keys.get("named", "")))
    used += [w for w in scope.sequences.values() if w.symbol in named and w not in used]
    return Report(
        math(term, result),
        lines,
        used,
        keys,
        steps=written,
        program=exported,
        letters=(first.n,),
        proven=None if is_general else Proven(relation(term, "=", result), proof, scope),
    )


def _of_others(group: tuple[Typed, ...], scope: Scope) -> set[str]:
    """The parameters of the sequences that the recurrences use, and do not define."""
    used = scope.used_in(*(terms_in(claim) for one in group for claim in one.claims()))
    return {name for w in used if all(w.symbol != one.symbol for one in group) for name in w.parameters}


def _more(
    solution: RootForm, result: Expression, is_general: bool, asked: Request
) -> Iterator[tuple[str, Words, object]]:
    """Each further key of the JSON, with its line and its value."""
    w, n, term, scope = solution.w, solution.n, general_term(solution), asked.scope
    if not is_general:
        if named := _named(solution, result, scope):
            yield "named", ("also ", math(term, named)), as_text(named)
        if "sqrt(-" in as_text(result) and (real := solution.formula(real=True)) != result:
            yield "trigonometric", ("also ", math(term, real)), as_text(real)
    if rationals(solution.own) is not None:
        from ledin.questions.proving.analysis.enclosures import decimals_of_roots

        roots = decimals_of_roots(solution.own, _ROOT_DIGITS)
        yield "roots", ("roots: ", ", ".join(roots)), roots
    if is_general:
        return
    first = min(w.rule.given) if w.rule else solution.start
    if "x" not in w.parameters and all(not isinstance(c, Surd) for c in (*w.coefficients, *w.initial)):
        count = solution.start - first + len(w.homogeneous[0])
        series = generating_function([w.value(first + i) for i in range(count)], first, w.homogeneous[0])
        yield "generating_function", ("generating function: ", math(series)), as_text(series)
    values = takewhile(
        lambda value: bits(value) < _LONGEST_TERM,
        map(w.value, range(first, first + _TERMS // (1 + bool(w.parameters)))),
    )
    if terms := list(map(scalar_tree, values)):
        words = (
            "from ",
            math(variable(n), number(first)),
            " the terms are ",
            *listed((math(e),) for e in terms),
            ", ...",
        )
        yield "terms", words, list(map(as_text, terms))


def _named(solution: RootForm, result: Expression, scope: Scope) -> Expression:
    """In the catalog's sequences, where that is short."""
    w, n = solution.w, solution.n
    order = len(w.homogeneous[0])
    if (
        order > _MAX_NAMED_ORDER
        or not holds(result, "function", "rootsum")
        or rationals(w.coefficients) is None
    ):
        return ()
    known = replace(scope, sequences={symbol: v for symbol, v in scope.sequences.items() if v.name})
    run = fitted_run(solution.start, [w.term(solution.start + i) for i in range(2 * order)])
    with suppress(InputError):
        named = in_sequences(run, n, [], known)
        if (
            holds(named, "call")
            and length(named) <= length(result) + 5
            and proven(general_term(solution), named, scope)
        ):
            return named
    return ()


def _other_cases(group: tuple[Typed, ...], proof: Proof, asked: Request) -> Iterator[tuple[Math, Expression]]:
    """Where what the formula divides by is 0, and that fixes one parameter."""
    seen = set()
    for side in (side for value in proof.nonzero if degrees(value) for side in top_and_bottom(norm(value))):
        for factor, _ in side.factor()[1]:
            zero = quotient(factor)
            slopes = {
                name: zero - specialised(zero, {name: ZERO})
                for name, degree in degrees(zero).items()
                if degree == 1 and name not in _of_others(group, asked.scope)
            }
            name = next(
                (name for name, part in reversed(slopes.items()) if isinstance(part / parameter(name), fmpq)),
                None,
            )
            if not name or zero in seen:
                continue
            seen.add(zero)
            value = scalar_tree(parameter(name) - zero / (slopes[name] / parameter(name)))
            with suppress(InputError):
                changed = [one.at({name: value}) for one in group]
                scope = with_sequences(changed, asked.scope)
                result, its = proven_formula(
                    changed[0], solution_of(changed[0], changed, scope), len(group) == 1, scope
                )
                needs = [
                    part
                    for words in wording.provisos(its)
                    for math_part in words
                    if isinstance(math_part, Math)
                    for part in ("and", *math_part.parts)
                ]
                yield Math((variable(name), "=", value, *needs)), result
