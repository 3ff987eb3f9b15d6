"""A whole text, read. It has one of three outcomes.

It is read if every word is accounted for and there is one meaning. Likely readings are offered if there are
several, or if one needs a guess. Otherwise it is refused.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import TypeAlias

from ledin.errors import InputError, LimitError, Offer, OutsideError
from ledin.formulas.tree import Expression, Factor, number, replaced
from ledin.questions.language.claims import Claim, Relation, Stated, relation, with_sides
from ledin.questions.language.notation import running_power
from ledin.questions.language.sequences import Scope
from ledin.questions.language.statement import Statement, plain_text
from ledin.questions.reading.clauses import Item, formulas_of, items_of, parsed
from ledin.questions.reading.definitions import is_proper
from ledin.questions.reading.doubts import check_marks, heard, likely_roles
from ledin.questions.reading.flattened import bare_names, chosen, readings, seems_true
from ledin.questions.reading.labels import without_labels
from ledin.questions.reading.lexer import Lexer, Names
from ledin.questions.reading.markup import cleaned
from ledin.questions.reading.names import Reading, own_names, resolved
from ledin.questions.reading.parser import Parser
from ledin.questions.reading.phrases import Alias
from ledin.questions.reading.roles import Roles, sorted_out
from ledin.questions.reading.sentences import Meaning, meanings_of
from ledin.questions.reading.source import Source
from ledin.questions.reading.tokens import Token, sentences_of

# The plain text of a law, from the symbol of a sequence and the law's name in lexicon.toml.
Laws: TypeAlias = Callable[[str, str], str]
_LABEL = re.compile(r"\s*([A-Za-z])\s*(?:\([a-z](?:,\s*[a-z])*\)|_\{?[a-z]\}?)\s*=")
_OF_THE_PAPER = r"(?<![A-Za-z\\])[pqw]{1,2}(?![a-z])"  # beside these, U and V are the Lucas sequences
_USED_AGAIN = r"(?<![A-Za-z])[nk]?{0}\s*[(\[_]|[nk]{0}[(\[_]"
_FLAT_FIRST_TERM = r"\b([A-Za-z])(\d+)(?=\s*=)"
_MAX_OFFERS = 3
_LITERAL = {
    r"\d ?x ?\d": "x between numbers was read as a letter; write * for a product",
    r"(?:^|[=(*;<>≤≥])\s*-\s*1\s*\^": "-1^n was read as -(1^n); write (-1)^n for a sign that alternates",
}


def read(text: str, scope: Scope, verb: str = "", laws: Laws | None = None) -> Statement:
    """`verb` is what the command asks, if it says: prove, find, or let for a text that only defines."""
    readings, doubt = _readings(text, scope, verb, laws)
    if len(readings) == 1 and not readings[0].assumes:
        return readings[0].statement
    offers = dict[str, str]()
    for statement, assumes in readings:
        if len(offers) < _MAX_OFFERS and _stands(plain := plain_text(statement), scope, verb):
            offers.setdefault(plain, "; ".join(dict.fromkeys(assumes)))
    if not offers:
        raise doubt or InputError(
            readings[0].assumes[0] if readings[0].assumes else "the text cannot be read"
        )
    cause = doubt or f"the text has {'several readings' if len(offers) > 1 else 'no sure reading'}"
    raise Offer(str(cause), offers)


def read_expression(text: str, scope: Scope) -> Expression:
    statement = read(text, scope)
    if not statement.expression or statement.stated != Stated() or statement.definitions:
        raise InputError("must be one expression, without = or a range")
    return statement.expression


def _stands(text: str, scope: Scope, verb: str) -> bool:
    """Whether the same command reads this suggestion as it stands."""
    with suppress(InputError):
        readings = _readings(text, scope, verb, None)[0]
        statement = readings[0].statement
        is_a_claim = bool(statement.claim and not statement.expression)
        return len(readings) == 1 and not readings[0].assumes and (verb != "prove" or is_a_claim)
    return False


def _readings(
    text: str, scope: Scope, verb: str, laws: Laws | None
) -> tuple[list[Reading], InputError | None]:
    """Each different reading, the likeliest first, and the cause if words had to be left out."""
    found, errors, doubt = list[Reading](), list[InputError](), None
    for source in without_labels(cleaned(text)):
        try:
            meanings = meanings_of(
                [kept for one in sentences_of(source, scope.resolve) if (kept := heard(one))], scope
            )
        except InputError as error:
            errors.append(error)
            continue
        for meaning in meanings:
            doubt = doubt or meaning.doubt
            try:
                for statement, assumes in _of_a_meaning(meaning, scope, verb, laws):
                    if all(statement != other.statement for other in found):
                        found.append(Reading(statement, (*source.assumes, *meaning.assumes, *assumes)))
            except InputError as error:
                errors.append(error)
    if not found:
        raise doubt or errors[0]
    return found, doubt


def _of_a_meaning(meaning: Meaning, scope: Scope, verb: str, laws: Laws | None) -> list[Reading]:
    items = items_of(meaning.events)
    aliases = {item.fact.letter: item.fact.symbol for item in items if isinstance(item.fact, Alias)}
    mentioned = [token for token in meaning.tokens if token.kind == "NAME"]
    items = [item for item in items if not isinstance(item.fact, Alias)]
    symbols, source = {token.value for token in mentioned}, formulas_of(items)
    if not source:
        return _of_a_law(meaning, min(symbols, default=None) or scope.resolve("fibonacci"), scope, verb, laws)
    # After "the Pell numbers", P is the Pell numbers, unless they have their own symbol.
    for token in mentioned:
        initial = token.source.text[0].upper()
        if not (
            scope.resolve(initial) and (initial in "FL" or re.search(rf"\b{token.value}[_(]", source.text))
        ):
            aliases.setdefault(initial, token.value)
    if re.search("[UV]", source.text) and re.search(_OF_THE_PAPER, source.text) and not scope.is_stored:
        aliases = {name: name.lower() for name in "UV" if scope.sequences[name.lower()].parameters} | aliases
    source = source.edited(
        (*m.span(), f"{m[1]}_{m[2]}")
        for m in re.finditer(_FLAT_FIRST_TERM, source.text)
        if f"{m[1]}_" in source.text
    )

    def names(name: str) -> str | None:
        return aliases.get(name) or scope.resolve(name)

    readings = _of_formulas(
        source, lambda one: _attempt(one, items, meaning.tokens, names, scope, verb), names, scope
    )
    for statement, _ in readings:
        check_marks(statement, meaning.tokens, verb, scope)
    notes = tuple(note for pattern, note in _LITERAL.items() if re.search(pattern, source.text))
    return [
        Reading(replace(one, notes=one.notes + notes) if notes else one, (*source.assumes, *assumes))
        for one, assumes in readings
    ]


def _of_a_law(
    meaning: Meaning, symbol: str | None, scope: Scope, verb: str, laws: Laws | None
) -> list[Reading]:
    """For a text without a formula. To solve a law is to find its right side."""
    named = [token for token in meaning.tokens if token.kind == "LAW"]
    if not (named and symbol and laws):
        raise InputError("give a formula as text, such as sum(k=1..n) F(k)")
    statement = read(laws(symbol, named[0].value), scope, "prove")
    is_found = verb == "find" or (
        not verb and named[0].value == "explicit" and all(t.kind != "PROVE" for t in meaning.tokens)
    )
    if is_found and isinstance(statement.claim, Relation):
        return [
            Reading(Statement(Relation(statement.claim.sides[:1]), is_explicit=named[0].value == "explicit"))
        ]
    return [Reading(statement)]


def _of_formulas(
    source: Source, attempt: Callable[[Source], list[Reading]], names: Names, scope: Scope
) -> list[Reading]:
    """Tries the formulas as they stand, and with flattened subscripts put into braces."""
    may_be_flat = re.search(r"[FLf][. ]?[\dijkmnr]|[A-Za-z] \d+\s*=", source.text)
    has_an_index = may_be_flat and re.search(r"[A-Za-z][. ]?(?:\d|[ijkmnr](?![a-z]{2}))", source.text)
    letters = bare_names(source.text, names) if has_an_index else []
    is_flat = set(letters) & set("FLf") or (
        letters and re.search(r"(?<![\w\\])[A-Za-z] \d+\s*=", source.text)
    )
    as_typed, error = list[Reading](), None
    try:
        as_typed = [] if is_flat else attempt(source)
    except (LimitError, OutsideError):
        raise
    except InputError as failure:
        error = failure
    sources = readings(source, names, bare=not as_typed) if "_" in source.text or not as_typed else []
    found = list[Reading]()
    for one in sources:
        try:
            found += attempt(one)
        except InputError as failure:
            error = failure if one is sources[0] else error
    if not found:
        if as_typed or not error:
            return as_typed or attempt(source)
        raise error
    if "\\" in source.typed or "$" in source.typed:  # TeX means what it says, so that reading is likeliest
        found = [*as_typed, *(one for one in found if one not in as_typed)]
    if rules := max((_rules_in(one) for one in found if not one.assumes), default=0):
        # A reading that must leave a recurrence out is no rival of one that keeps it.
        found, as_typed = (
            [one for one in some if not one.assumes or _rules_in(one) >= rules] for some in (found, as_typed)
        )
    if any(one.assumes for one in (found[0], *as_typed)):
        return found
    found = [one for one in found if not one.assumes]
    best = chosen([one.statement for one in found], scope)
    if as_typed and found[0] is as_typed[0]:
        typed = as_typed[0].statement
        if best[1:] or (best[0].claim, best[0].definitions) == (typed.claim, typed.definitions):
            return as_typed
    return [Reading(one, ("the subscripts were flattened",) if best[1:] else ()) for one in best]


def _rules_in(reading: Reading) -> int:
    return sum(bool(one.equation and is_proper(one.equation)) for one in reading.statement.definitions)


def _attempt(
    source: Source, items: list[Item], tokens: list[Token], names: Names, scope: Scope, verb: str
) -> list[Reading]:
    gives_first_terms = re.search(r"[CK]\s*\(\s*\d+\s*\)\s*=", source.text)
    is_about_constants = re.match(r"\s*[CK]\s*\([a-z]\s*[;,)]", source.text) or (
        re.search(r"(?<![A-Za-z])[CK]\s*\([^()]*[a-z]", source.text) and not gives_first_terms
    )
    if verb in ("prove", "") and is_about_constants:
        with suppress(InputError):  # with a finite range of m, C(m) = … is a claim about Ledin's constants
            readings = _parsed(source, set(), items, tokens, names, scope, verb)
            one = readings[0].statement
            if isinstance(one.claim, Relation) and running_power(one.claim, one.stated):
                return readings
    label = _LABEL.match(source.text)  # such as the OEIS's "a(n) =", unless it names a sequence
    rest = source.text[label.end() :] if label else ""
    if label and not names(label[1]) and not re.search(_USED_AGAIN.format(label[1]), rest):
        source = source.part(label.end())
    return _parsed(source, own_names(source, names), items, tokens, names, scope, verb)


def _parsed(
    source: Source,
    own: set[str],
    items: list[Item],
    tokens: list[Token],
    names: Names,
    scope: Scope,
    verb: str,
) -> list[Reading]:
    mentioned = {token.value for token in tokens if token.kind == "NAME"}
    if len(mentioned) == 1:  # an unknown name may stand for the sequence that is named in words
        own |= {name for name in re.findall(r"(?<![\\A-Za-z])([A-Za-z])\s*_", source.text) if not names(name)}
    parser = Parser(Lexer(source, lambda name: name if name in own else names(name)), own)

    def holds_there(claim: Claim) -> bool:
        with suppress(InputError):
            (alone, *_) = resolved(Roles([claim], [], Stated(), {}, {}, {}, {}, ""), names, {}, set(), scope)
            return seems_true(alone.statement, scope)
        return False

    clauses = parsed(items, parser)
    if any(token.words == "difference between" for token in tokens):
        clauses = [
            one
            if isinstance(one.fact, Stated)
            else one._replace(fact=_without_idle_bars(one.fact, holds_there))
            for one in clauses
        ]
    found, errors = list[Reading](), list[InputError]()
    for roles, doubts in likely_roles(
        clauses, tokens, lambda some: sorted_out(some, own, verb, holds_there), holds_there
    ):
        try:
            found += [
                Reading(one, (*doubts, *more))
                for one, more in resolved(roles, names, parser.families, mentioned, scope)
            ]
        except InputError as error:
            errors.append(error)
    if not found:
        raise errors[0]
    return found


def _without_idle_bars(claim: Claim, holds_there: Callable[[Claim], bool]) -> Claim:
    """The difference between a larger and a smaller term needs no absolute value."""

    def change(factor: Factor) -> Expression | None:
        return (
            factor.inner
            if factor.text == "abs" and holds_there(relation(factor.inner, ">=", number(0)))
            else None
        )

    return with_sides(claim, lambda e: replaced(e, change))
