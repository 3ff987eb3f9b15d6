"""From a text to its answer, for the command line, Python and the browser.

Each kind loads only its own modules.
"""

import re
from dataclasses import replace
from functools import partial

from ledin.algebra.numbers.typed import parse_values
from ledin.errors import InputError, OutsideError, quoted
from ledin.formulas.tree import Expression, Factor, alone, letters_of, variable
from ledin.questions.answers.report import Pending, Report, finished
from ledin.questions.answers.request import Request, request
from ledin.questions.language.claims import Claim, claim_math, terms_in
from ledin.questions.language.notation import running_power
from ledin.questions.language.sequences import Scope


def answered(text: str, scope: Scope, verb: str = "", steps: bool = False, explicit: bool = False) -> Report:
    """`verb` is prove for `check` and find for `solve`. Without one, the text says what is asked."""
    from ledin.questions.reading.terms import looks_like_terms, read_terms

    if not verb and looks_like_terms(text):
        from ledin.questions.answers.guess import guessed

        terms = read_terms(text)
        return guessed(terms.values, terms.offset or 0, scope)
    return pending(text, scope, verb, steps, explicit).report()


def pending(text: str, scope: Scope, verb: str, steps: bool = False, explicit: bool = False) -> Pending:
    """What a recurrence has besides its formula is worked out on demand. All else is done at once."""
    asked = request(text, scope, verb, partial(_law, scope))
    if verb == "prove" and (asked.statement.expression or not asked.statement.claim):
        raise InputError(
            "a claim needs an = sign or another relation; for a closed form or a recurrence, use "
            "`ledin solve`"
        )
    if re.fullmatch(r"(?i)\s*(theorem|lemma|problem|exercise)\s*\d+\W*", text):
        raise InputError(f"{quoted(text.strip())} names a result, and asks nothing about it")
    if asked.statement.claim:
        return finished(_noted(_report(asked, asked.statement.claim, verb, steps, explicit), asked))
    if not asked.statement.definitions:
        raise InputError("give a formula as text, such as sum(k=1..n) F(k)")
    from ledin.questions.answers.recurrence import solved_recurrence

    solved = solved_recurrence(asked)

    def report() -> Report:
        from ledin.questions.answers.recurrence_report import report_of

        return _noted(report_of(asked, solved, steps), asked)

    return finished(report()) if steps else Pending(solved.keys, report)


def _law(scope: Scope, symbol: str, name: str) -> str:
    """The plain text of a named law for this sequence."""
    from ledin.questions.finding.facts.proposed import facts_about

    for fact in facts_about(scope.sequences[symbol], scope):
        if fact.ending == name:
            return claim_math(fact.claim).text()
    raise OutsideError(f"this law is not known for the sequence {symbol}")


def _noted(report: Report, asked: Request) -> Report:
    lines = [*report.lines, *((note,) for note in asked.notes)]
    return replace(report, lines=lines, keys=report.keys | {"notes": asked.notes})


def value_of(text: str, scope: Scope, at: str, modulus: int | None) -> str:
    """For --at and --mod."""
    from ledin.questions.answers.values import value_text

    return value_text(*formula_of(text, scope), parse_values(at), modulus)


def formula_of(text: str, scope: Scope) -> tuple[Expression, Scope]:
    """The formula of a text, or the general term of the sequence that it defines."""
    asked = request(text, scope, "find")
    statement = asked.statement
    if statement.claim and not statement.expression:
        raise InputError(
            "a relation has no value: decide it with `ledin check`, or give `solve` one side alone"
        )
    first = statement.definitions[0].symbol if statement.definitions else ""
    rule = asked.scope.sequences[first].rule if first else None
    e = statement.expression or alone(Factor("call", first, variable(rule.letter if rule else "n")))
    return e, asked.scope


def _report(asked: Request, claim: Claim, verb: str, steps: bool, explicit: bool) -> Report:
    if running := running_power(claim, asked.statement.stated):
        from ledin.questions.answers.each_power import for_each_power

        if asked.statement.expression or "find" in (verb, verb or asked.statement.verb):
            raise InputError(
                f"give {running[0]} a number, or decide a claim for its range with `ledin check`"
            )
        return for_each_power(asked, claim, *running, steps)
    if asked.statement.expression:
        from ledin.questions.answers.solution import solution

        return solution(asked, steps, explicit or asked.statement.is_explicit)
    if verb == "find" or (
        not verb and asked.statement.verb == "find" and len(letters_of(terms_in(claim))) == 1
    ):
        from ledin.questions.answers.members import solved_relation

        return solved_relation(asked, steps)
    from ledin.questions.answers.verdict import verdict

    return verdict(asked, steps)
