"""Resolves the names of sequences: the text's own definitions first, then the paper's notation, then the
catalog.

Where the result shows signs of a misreading, the likely statements are returned, each with what it assumes.
"""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial, reduce
from itertools import permutations
from typing import Any, NamedTuple

from ledin.errors import InputError, OutsideError, quoted
from ledin.formulas.printer import as_text
from ledin.formulas.tree import (
    ONE,
    Expression,
    Factor,
    alone,
    calls_in,
    holds,
    letters_of,
    negated,
    number,
    only_factor,
    replaced,
    summed,
    times,
    variable,
    walk,
)
from ledin.questions.language.claims import (
    Claim,
    Logic,
    Relation,
    Stated,
    claim_math,
    relation,
    relations_in,
    terms_in,
    with_sides,
)
from ledin.questions.language.linear import as_linear, over_a_number, single
from ledin.questions.language.notation import notation_in, running_power, without_notation
from ledin.questions.language.sequences import Scope
from ledin.questions.language.statement import Statement, Typed
from ledin.questions.reading.clauses import conjuncts
from ledin.questions.reading.definitions import EXAMPLE, written_out
from ledin.questions.reading.dots import without_dots
from ledin.questions.reading.doubts import owner_of_the_notation, passed_over
from ledin.questions.reading.flattened import seems_true
from ledin.questions.reading.lexer import INDEX, Lexer, Names, is_known
from ledin.questions.reading.roles import Roles, bounds_of, is_range
from ledin.questions.reading.source import Source


class Reading(NamedTuple):
    statement: Statement
    assumes: tuple[str, ...] = ()


def own_names(source: Source, names: Names) -> set[str]:
    """The names that the catalog lacks, and that have an index wherever they stand."""
    text = source.text
    runs = (run[0] for run in re.finditer("[A-Za-z][A-Za-z0-9]*", text) if INDEX.match(text, run.end()))
    if "=" not in text.replace("sum(k=", "") or all(names(run) or is_known(run) for run in runs):
        return set()
    given = re.findall(r"(?<![\w\\])([A-Za-z][A-Za-z0-9]{1,29})\s*(?:[(\[]|_\{?)\s*-?\d+\s*[)\]}]?\s*=", text)
    unknown = (name for name in given if not names(name) and not is_known(name))
    longer = {name for name in unknown if len(re.findall(rf"(?<![A-Za-z]){name}\b|{name}_", text)) > 1}
    lexer = Lexer(source, lambda name: name if name in longer else names(name))
    indexed, bare = Counter[str](), set[str]()
    for token in lexer.letters():
        if not names(token.text):
            if INDEX.match(text, token.end) and text[token.start - 1 : token.start] not in ("_", "^"):
                indexed[token.text] += 1
            else:
                bare.add(token.text)
    # These are the paper's, unless a term runs with a letter that no sum binds.
    for name in indexed.keys() & set("ACK"):
        letters = set(re.findall(rf"{name}\s*(?:_\s*\{{?|\[|\((?![^()]*,))\s*\d*([a-z])", text))
        if not re.search(rf"{name}\s*[_\[]", text) and all(re.search(rf"\b{k}\s*=", text) for k in letters):
            indexed.pop(name, None)
    return longer | {name for name, count in indexed.items() if count > 1 and name not in bare}


def resolved(
    roles: Roles,
    names: Names,
    families: Mapping[tuple[Expression, ...], str],
    mentioned: set[str],
    scope: Scope,
) -> list[Reading]:
    """`mentioned` has the symbols of the catalog's sequences that the text names in words."""
    for (a, b, p, q), symbol in families.items():
        w = [alone(Factor("call", symbol, single("n").plus(-i).tree())) for i in range(3)]
        rule = relation(w[0], "=", times(p, w[1]) + negated(times(q, w[2])))
        roles.typed[symbol] = Typed(symbol, rule, {0: a, 1: b})
    if not roles.asked and roles.formulas and not roles.typed:
        roles.asked.append(Relation(roles.formulas.popitem()[1].sides[1:]))
    if not roles.asked and roles.hypotheses:
        raise InputError("the claim and its condition cannot be told apart: write if … then")
    why = "each part of this text needs a sign such as =; give one question at a time"
    if len(roles.asked) > 1 and not _have_signs(roles.asked):
        parts = [c for c in roles.asked if holds(e := terms_in(c), "call", "sum", "dots") or letters_of(e)]
        if not parts:
            raise InputError(why)
        return [Reading(_statement(replace(roles, asked=[claim]), names, scope), (why,)) for claim in parts]
    if roles.hypotheses and not _have_signs([*roles.hypotheses, *roles.asked]):
        raise InputError(why)
    e = tuple(term for claim in (*roles.asked, *roles.hypotheses) for term in terms_in(claim))
    if owner := owner_of_the_notation(e, mentioned, scope):
        return [_for_the_named(owner, roles, names, scope)]
    return list(_with_doubts(roles, names, mentioned, scope))


def _for_the_named(symbol: str, roles: Roles, names: Names, scope: Scope) -> Reading:
    """Return the reading in which P1, P2, C and K are those of this sequence."""
    from ledin.questions.language.named_rows import with_rows_of  # it loads the solver of tables

    w = scope.sequences[symbol]
    asked, given = (
        [with_sides(claim, partial(with_rows_of, w)) for claim in claims]
        for claims in (roles.asked, roles.hypotheses)
    )
    statement = _statement(replace(roles, asked=asked, hypotheses=given), names, scope)
    note = f"the row is that of sum(k=1..n) k^m*{symbol}(k) ({w.name})"
    return Reading(replace(statement, notes=(note,), in_notation=_in_notation(roles), notation_of=w.name))


def _in_notation(roles: Roles) -> Expression:
    """Return a bare formula that has a part of Ledin's table, and needs no more than numbers written out."""
    claim = roles.asked[0] if len(roles.asked) == 1 else None
    if not isinstance(claim, Relation) or claim.signs or holds(claim.sides[0], "call", "sum", "dots"):
        return ()
    used = {factor.text for factor in notation_in(claim.sides[0])}
    return claim.sides[0] if used and used <= {"P1", "P2", "C", "K", "A"} else ()


def _have_signs(claims: list[Claim]) -> bool:
    return all(one.signs for claim in claims for one in relations_in(claim))


def _with_doubts(roles: Roles, names: Names, mentioned: set[str], scope: Scope) -> Iterator[Reading]:
    """A sequence that is defined or named, but that the question never uses, is a sign of misreading."""

    def reading(assumption: str, **changes: Any) -> Reading:
        statement = _statement(replace(roles, **changes), names, scope)
        return Reading(statement, (assumption,) if assumption else ())

    defined = {**roles.formulas, **roles.typed}
    used = {call.text for claim in (*roles.asked, *roles.hypotheses) for call in calls_in(terms_in(claim))}
    others = sorted(used - defined.keys())
    for _ in defined if used else ():
        for name in used & defined.keys():
            claims = roles.typed[name].claims() if name in roles.typed else [roles.formulas[name]]
            used |= {call.text for claim in claims for call in calls_in(terms_in(claim))}
    idle = [
        name
        for name in defined
        if roles.asked and name not in used and not _recalls(roles.typed.get(name), names(name), scope)
    ]
    symbols = {names(name) for name in (*used, *defined)}
    named = sorted(mentioned - symbols) if len(others) == 1 and not defined else []
    if roles.asked and len(idle + named) == 1 and len(others) == 1:
        (meant,), (typed,) = idle + named, others
        sure = not names(typed)  # a name that nothing else could be
        asked, given = ([_renamed(c, typed, meant) for c in some] for some in (roles.asked, roles.hypotheses))
        assumption = "" if sure and named else f"{typed} stands for the sequence {meant}"
        yield reading(assumption, asked=asked, hypotheses=given)
        if not sure:
            rest = {name: one for name, one in roles.typed.items() if name != meant}
            yield reading(f"{typed} is the catalog's, and {meant} is not needed", typed=rest)
    elif roles.asked and idle and not used & defined.keys():
        if roles.typed and not others and not letters_of(terms_in(roles.asked[0])):
            yield reading(f"{claim_math(roles.asked[0]).text()} is no part of the question", asked=[])
        yield reading(f"the definition of {idle[0]} is not needed", typed={})
    elif not defined and (unused := passed_over(mentioned, symbols, sum(map(terms_in, roles.asked), ()))):
        if weighted := _weighted_sum(roles, unused):
            yield reading(f"the sum is taken over the {scope.sequences[unused[0]].name}", asked=[weighted])
        yield reading(f"leaves out the {scope.sequences[unused[0]].name}")
    else:
        yield from _with_witnesses(roles, names, scope)


def _weighted_sum(roles: Roles, symbols: list[str]) -> Claim | None:
    """Return Σ k^m·w(k) for a text that has only a power of k and the name of one sequence."""
    claim = roles.asked[0] if len(roles.asked) == len(symbols) == 1 else None
    weight = only_factor(claim.sides[0]) if isinstance(claim, Relation) and not claim.signs else None
    if not weight or weight.kind != "letter" or weight.text not in "ijk":
        return None
    term = Factor("call", symbols[0], variable(weight.text))
    return Relation((summed(weight.text, ONE, variable("n"), alone(weight, term)),))


def _recalls(one: Typed | None, symbol: str | None, scope: Scope) -> bool:
    """Whether the definition only repeats that of the catalog's sequence."""
    if not one or not symbol:
        return False
    claims = [_renamed(claim, one.symbol, symbol) for claim in one.claims()]
    return all(seems_true(Statement(claim), scope) for claim in claims)


def _with_witnesses(roles: Roles, names: Names, scope: Scope) -> Iterator[Reading]:
    """The text "7^n − 1 = 6m for some integer m" says that 6 divides the left side.

    With "where m is an integer" it may say so too.
    """
    claim, stated = roles.asked[0] if len(roles.asked) == 1 else None, roles.stated
    sides = claim.sides if isinstance(claim, Relation) and claim.signs == ("=",) and not claim.modulus else ()
    for m, is_sure in roles.witnesses.items():
        for side, other in permutations(sides, 2):
            linear, rest_of_letters = as_linear(side), letters_of(other)
            is_apart = rest_of_letters and m not in rest_of_letters
            if linear and linear.letters == {m} and not linear.has_floor and is_apart:
                divides = relation(other, "=", number(linear.constant), number(abs(linear.terms[0][1])))
                bounds = tuple(e for e in stated.bounds if m not in letters_of(e))
                sets = {name: getattr(stated, name) - {m} for name in ("integers", "naturals", "whole")}
                rest = stated._replace(bounds=bounds, **sets)
                is_any = rest.bounds == stated.bounds and m not in stated.naturals
                assumes = () if is_sure and is_any else (f"the claim is that some integer {m} fits",)
                yield Reading(_statement(replace(roles, asked=[divides], stated=rest), names, scope), assumes)
                return
        if is_sure:
            raise OutsideError("a question with the word 'some' is outside the class")
    yield Reading(_statement(roles, names, scope))


def _renamed(claim: Claim, old: str, new: str) -> Claim:
    return with_sides(claim, partial(_with_symbols, names=lambda name: new if name == old else name))


def _with_symbols(e: Expression, names: Names) -> Expression:
    def change(factor: Factor) -> Expression | None:
        if factor.kind != "call":
            return None
        if not (symbol := names(factor.text)):
            raise InputError(
                f"unknown sequence {quoted(factor.text)}: define it in the text, as in {EXAMPLE}"
            )
        if factor.text == "T" != symbol and not as_linear(factor.inner) and over_a_number(factor.inner):
            raise OutsideError(f"{as_text(alone(factor))} is outside the class: its index is no shift")
        return alone(Factor("call", symbol, _with_symbols(factor.inner, names)))

    return e if all(names(call.text) == call.text for call in calls_in(e)) else replaced(e, change)


def _statement(roles: Roles, names: Names, scope: Scope) -> Statement:
    def symbol(name: str) -> str | None:
        return name if name in roles.typed or name in roles.formulas else names(name)

    def plain(e: Expression) -> Expression:
        named = _with_symbols(e, symbol)
        return without_dots(named if is_for_each_m else without_notation(named, scope), scope)

    asked = _all(roles.asked)
    is_for_each_m = asked and not (scope.is_stored or roles.typed) and running_power(asked, roles.stated)

    formulas = dict[str, Relation]()
    for name, formula in roles.formulas.items():
        formulas[name] = Relation((formula.sides[0], written_out(plain(formula.sides[1]), formulas)))

    def resolved_side(e: Expression) -> Expression:
        return written_out(plain(e), formulas)

    definitions = tuple(
        Typed(
            one.symbol,
            one.equation and one.equation._replace(sides=tuple(map(resolved_side, one.equation.sides))),
            {j: resolved_side(e) for j, e in one.given.items()},
            one.bounds,
        )
        for one in roles.typed.values()
    )
    claim, hypotheses, stated = asked, list(roles.hypotheses), roles.stated
    while isinstance(claim, Logic) and claim.word == "if":  # as from "A implies B"
        hypotheses += [one for one in conjuncts(claim.left) if not is_range(one)]
        stated = reduce(Stated.plus, map(bounds_of, filter(is_range, conjuncts(claim.left))), stated)
        claim = claim.right
    claim = Logic("if", condition, claim) if claim and (condition := _all(hypotheses)) else claim
    lines = filter(None, map(as_linear, stated.bounds))
    bounded = {n for b in lines if len(b.terms) == 1 and b.terms[0][1] > 0 for n in b.letters}
    integers = (stated.integers - bounded) | (
        stated.whole - stated.naturals - set("ijklmn") - (bounded and bounded & _in_indices(claim))
    )
    stated = stated._replace(integers=integers, whole=frozenset())
    resolved_claim = claim and with_sides(claim, resolved_side)
    in_notation = () if is_for_each_m else _in_notation(roles)
    return Statement(
        resolved_claim, stated, definitions, roles.verb, values=roles.values, in_notation=in_notation
    )


def _in_indices(claim: Claim | None) -> set[str]:
    factors = walk(terms_in(claim)) if claim else ()
    return {n for f in factors for n in letters_of(f.exponent + (f.inner if f.kind == "call" else ()))}


def _all(claims: list[Claim]) -> Claim | None:
    return reduce(lambda left, right: Logic("and", left, right), claims) if claims else None
