"""An answer as the site shows it: markup, the texts of its copy menu, and its JSON."""

import re
from collections.abc import Mapping
from contextlib import suppress

from ledin.algebra.numbers.typed import parse_integer
from ledin.errors import Fault, InputError, Offer, OutsideError
from ledin.formulas.printer import PROGRAMS
from ledin.formulas.prose_html import mathml_of
from ledin.formulas.tree import Expression, letters_of
from ledin.questions.answers.dispatch import answered, formula_of, value_of
from ledin.questions.answers.markup import shown
from ledin.questions.answers.modular_programs import modular_programs
from ledin.questions.answers.request import with_definitions
from ledin.questions.language.claims import as_relation, claim_math
from ledin.questions.language.linear import linear_of
from ledin.questions.language.sequences import Scope
from ledin.questions.reading.markup import AT_A_VALUE
from ledin.questions.reading.statement import read


def reply(query: Mapping[str, str], scope: Scope) -> dict[str, object]:
    """The query has the keys q, let, at and mod, as the address does."""
    try:
        return _answer(query, with_definitions(scope, filter(str.strip, query["let"].split("|"))))
    except Fault as fault:
        return {"error": f"undecided: {fault}", "status": 3}
    except InputError as error:
        message = str(error).replace("with --let", "under “Define a sequence of your own”")
        message = message.replace("with --mod", "by typing “mod 10^9+7”, or another modulus, after it")
        if isinstance(error, Offer):
            offers = [
                {"text": text, "why": why, "markup": _typeset(text, scope)}
                for text, why in error.args[1].items()
            ]
            return {"error": message, "status": 2, "cause": error.args[0], "offers": offers}
        return {"error": message, "status": 3 if isinstance(error, OutsideError) else 2}


def _typeset(text: str, scope: Scope) -> str:
    statement = read(text, scope)
    claims = [
        *filter(None, [statement.claim]),
        *(as_relation(linear_of(e)) for e in statement.stated.bounds if e not in statement.stated.strict),
    ]
    claims += [as_relation(linear_of(e).plus(1), True) for e in statement.stated.strict]
    claims += [claim for one in statement.definitions for claim in one.claims()]
    return " ".join(f'<span class="math">{mathml_of(claim_math(claim))}</span>' for claim in claims)


def _answer(query: Mapping[str, str], scope: Scope) -> dict[str, object]:
    try:
        report = answered(query["q"], scope, steps=True)
    except OutsideError as error:  # the terms of a formula can still be added up
        e: Expression = ()
        with suppress(InputError):
            e = read(query["q"], scope).expression
        value = _value(query, scope, tuple(letters_of(e))) if e else {}
        return {"error": str(error), "status": 3} | value
    programs: dict[str, str] = {}
    for language in PROGRAMS:
        with suppress(InputError):
            programs |= {language: report.program(language)} if report.program else {}
    value = {} if report.letters is None else _value(query, scope, report.letters)
    if query["mod"].strip() and str(value.get("value")).isdecimal():
        e, its_scope = formula_of(query["q"], scope)
        programs = modular_programs(e, its_scope, parse_integer(query["mod"]))
    elif (at := re.search(AT_A_VALUE, query["q"].strip())) and at[2]:
        with suppress(InputError):
            e, its_scope = formula_of(at.string[: at.start()], scope)
            modulus = parse_integer(re.sub(r"^,? mod(ulo)? ", "", at[2]))
            programs = modular_programs(e, its_scope, modulus) or programs
    return shown(report, programs if report.program else None) | value


def _value(query: Mapping[str, str], scope: Scope, letters: tuple[str, ...]) -> dict[str, object]:
    """A bare number is the value of the only letter. A problem takes the place of the value."""
    at, mod, value = query["at"].strip(), query["mod"].strip(), ""
    if at and "=" not in at:
        at = f"{min(letters, key=lambda name: name != 'n', default='n')}={at}"
    try:
        value = value_of(query["q"], scope, at, parse_integer(mod) if mod else None) if at or mod else ""
    except InputError as error:
        value = re.sub(" with --mod|--at ", " ", f"No value: {error}")
    return {"hasValue": True, "value": value}
