"""Sorts the clauses of a text into definitions, hypotheses, a range, and what is asked.

A claim that is taken for a hypothesis is never looked at, so in doubt a clause is asked.
"""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial

from ledin.errors import InputError
from ledin.language.claims import Claim, Relation, Stated, expressions_in, relations_in, terms_in, with_sides
from ledin.language.direct import Direct
from ledin.language.functions import CONSTANTS
from ledin.language.linear import as_linear, over_a_number
from ledin.language.reading.clauses import Item
from ledin.language.reading.definitions import Typed, formula_for, given_by, is_proper, lone_term, ruled_by
from ledin.language.tree import (
    Expression,
    calls_in,
    function,
    holds,
    is_function,
    is_infinite,
    letters_of,
    negated,
    only_factor,
    replaced,
    substituted,
    variable,
    walk,
)

_GOLDEN = {"alpha": function("phi"), "beta": function("psi"), "goldenratio": function("phi")}
_BETWEEN = "a range or a condition stands between two claims: give one question at a time"
_ALSO_NAMES = "fSTP"  # the catalog has these, but a text that gives one a formula means its own


@dataclass(frozen=True)
class Statement:
    """A text that has been read."""

    claim: Claim | None  # a bare expression has no sign. None if the text only defines sequences
    stated: Stated = field(default_factory=Stated)
    definitions: tuple[Typed, ...] = ()
    verb: str = ""  # prove or find, if the text says so
    notes: tuple[str, ...] = ()  # on how it was read
    values: Mapping[str, Expression] = field(default_factory=dict)  # of letters, as in "…, p = 3"
    is_explicit: bool = False  # whether it asks for a formula without sequences, such as Binet's

    @property
    def expression(self) -> Expression:
        """The formula that is asked for. It is empty if a relation is asked."""
        return self.claim.sides[0] if isinstance(self.claim, Relation) and not self.claim.signs else ()


@dataclass
class Roles:
    """What a text says, before its names are resolved."""

    asked: list[Claim]
    hypotheses: list[Claim]
    stated: Stated
    typed: dict[str, Typed]  # by name
    formulas: dict[str, Relation]  # such as f(n) = 3^n + 7
    values: dict[str, Expression]
    witnesses: dict[str, bool]  # letters that may only be said to exist, each with whether that is sure
    verb: str


def sorted_out(items: list[Item], own: set[str], verb: str, holds_there: Callable[[Claim], bool]) -> Roles:
    """`own` has the names that only this text can define, and `verb` is what the command asks.

    `holds_there` tells whether a claim seems true of the catalog's sequences.
    """
    said = next((item.verb for item in items if item.verb in ("prove", "find")), "")
    is_found = (said or verb) == "find"
    items, values = _with_constants(items)
    if (
        len(items) == 1 and not items[0].role and getattr(items[0].fact, "signs", None) == ()
    ):  # a bare formula
        return Roles([items[0].fact], [], Stated(), {}, {}, values, {}, said)
    has_verb = any(item.verb for item in items)
    items = [i._replace(role="given") if has_verb and not (i.verb or i.role) else i for i in items]
    items = [one for item in items for one in _without_a_name(item, items, is_found, holds_there)]
    typed, formulas, used = _definitions(items, own, verb if verb == "let" else "find" if is_found else verb)
    rest = [i for i in range(len(items)) if i not in used]
    mentions = [i for i in rest if _is_a_mention(items[i].fact, typed)]
    wanted = [call.text for i in mentions for call in calls_in(terms_in(items[i].fact))]
    rest = [i for i in rest if i not in mentions]
    asked = _asked(rest, items, bool(typed or formulas) and (is_found or verb == "let"), verb)
    if is_found and (typed or asked) and not any(r.signs for i in asked for r in relations_in(items[i].fact)):
        rest = [i for i in rest if not _is_a_proviso(items[i].fact)]
    found = Roles(
        [items[i].fact for i in asked],
        [],
        Stated(),
        dict(sorted(typed.items(), key=lambda pair: pair[0] not in wanted)),
        formulas,
        values,
        {},
        said,
    )
    for i in rest:
        role, fact = items[i].role, items[i].fact
        if i in asked:
            continue
        if role == "some" or (isinstance(fact, Stated) and role in ("let", "for") and asked and i > asked[0]):
            letters = (
                fact.whole | fact.integers | fact.naturals
                if isinstance(fact, Stated)
                else letters_of(terms_in(fact))
            )
            found.witnesses |= dict.fromkeys(letters, role == "some")
        if not isinstance(fact, Stated) and not is_range(fact):
            found.hypotheses += [fact] if role != "some" else []
        elif symbol := used.get(_owner(i, items, [*(j for j in used if used[j]), *asked])):
            typed[symbol].bounds += (fact if isinstance(fact, Stated) else bounds_of(fact)).bounds
            continue
        else:
            found.stated = found.stated.plus(fact if isinstance(fact, Stated) else bounds_of(fact))
        if asked and asked[0] < i < asked[-1]:
            raise InputError(f"{_BETWEEN}, or write if … then")
    return found


def _asked(rest: list[int], items: list[Item], may_be_none: bool, verb: str) -> list[int]:
    """The places of the clauses that are asked, among those that define nothing."""
    claims = [i for i in rest if not isinstance(items[i].fact, Stated)]
    for i in claims:  # as in "A for n > 0 and B", where B may be a second claim
        start = next(j for j, item in enumerate(items) if item.run == items[i].run)
        if (
            items[i].role in ("for", "all", "if")
            and start < i
            and any(not items[j].role for j in claims if j < start)
            and _is_plain(items[start].fact)
            and not _is_plain(items[i].fact)
        ):
            raise InputError(_BETWEEN)
    bare = [i for i in claims if not items[i].role]
    free = [i for i in bare if not is_range(items[i].fact)]
    goal = [i for i in bare if items[i].is_first and items[i].verb != "find" and not any(j > i for j in free)]
    for looks_like_a_condition in (_is_plain, _is_linear, lambda claim: False):
        runs = {items[i].run for i in free if items[i].is_first or not looks_like_a_condition(items[i].fact)}
        if runs | {items[i].run for i in goal}:
            runs |= {items[i].run for i in goal}
            joined = [i for i in bare if items[i].run in runs]
            is_doubtful = [
                i
                for i in joined
                if i not in free
                and not goal
                and not (i > joined[0] and _is_an_equation(items[joined[0]].fact))
            ]
            if is_doubtful and items[joined[0]].verb == "then":
                return joined
            if is_doubtful and verb != "find":
                raise InputError(
                    "a bound that is joined to a claim has two readings: "
                    "write for before it if it is a range, or else ask for it by itself"
                )
            return [i for i in joined if i in free or goal]
    if may_be_none:
        return []
    after_a_verb = [i for i in claims if items[i].role == "if" and items[i].is_first]  # "check if …"
    if after_a_verb or bare:
        first = (
            after_a_verb[0]
            if after_a_verb
            else min(bare, key=lambda i: (not items[i].verb, _has_a_lone_letter(items[i].fact)))
        )
        return [i for i in claims if items[i].run == items[first].run]
    given = [i for i in claims if items[i].role in ("let", "given", "if") and not is_range(items[i].fact)]
    return (
        given
        if len({items[i].run for i in given}) == 1 and (items[given[0]].role != "if" or len(items) == 1)
        else []
    )


def _without_a_name(
    item: Item, items: list[Item], is_found: bool, holds_there: Callable[[Claim], bool]
) -> list[Item]:
    """Splits "S_n = 1 + 2 + … + n = n(n+1)/2" into a definition of S and a claim.

    So too for "find L = lim …".
    """
    claim = item.fact
    if item.role or not isinstance(claim, Relation) or claim.signs[:1] != ("=",) or claim.modulus:
        return [item]
    head, rest = Relation(claim.sides[:2], ("=",)), Relation(claim.sides[1:], claim.signs[1:])
    symbol, is_sum = formula_for(head), holds(claim.sides[1], "sum", "dots", "limit")
    if (
        is_found
        and is_sum
        and not rest.signs
        and (symbol not in ("", "F", "L") or _is_a_new_letter(claim.sides[0], claim.sides[1]))
    ):
        return [item._replace(fact=rest)]
    if not symbol or symbol not in _ALSO_NAMES:
        return [item]
    has_more = any(other is not item and not other.role and not _is_plain(other.fact) for other in items)
    if (rest.signs or has_more) and not holds_there(head):
        named = [item._replace(role="let", fact=head)] if has_more or calls_in(terms_in(rest), symbol) else []
        return [*named, *([item._replace(fact=rest)] if rest.signs else [])]
    return [item]


def _is_a_new_letter(name: Expression, value: Expression) -> bool:
    factor = only_factor(name)
    return bool(
        factor and factor.kind == "letter" and not factor.exponent and factor.text not in letters_of(value)
    )


def _definitions(
    items: list[Item], own: set[str], verb: str
) -> tuple[dict[str, Typed], dict[str, Relation], dict[int, str]]:
    """The recurrences and the formulas, and the places of their clauses, with each recurrence's name."""
    typed, formulas, used = dict[str, Typed](), dict[str, Relation](), dict[int, str]()
    main = [
        i for i, item in enumerate(items) if not isinstance(item.fact, Stated) and not is_range(item.fact)
    ]
    bare = [i for i in main if not items[i].role and items[i].verb in ("prove", "then")]
    goal = next((i for i in bare if items[i].is_first), bare[-1] if bare else None)
    shown = given_by(items[goal].fact) if goal is not None else ""  # as in "show that F(2) = 1, F(3) = 2"
    relations = [
        (i, claim)
        for i in main
        if isinstance(claim := items[i].fact, Relation)
        and i != goal
        and not (shown and i in bare and given_by(claim) == shown not in own)
    ]
    is_all_given = len(main) == sum(bool(given_by(claim)) for _, claim in relations) and verb != "let"
    defined = own | {given_by(claim) for _, claim in relations if not is_all_given}

    rules = [(i, claim) for i, claim in relations if len(calls_in(terms_in(claim))) > 1]

    def is_said(i: int, symbols: set[str]) -> bool:
        """Whether the words of the text make this clause a definition of these sequences."""
        is_free = not symbols & {"F", "L"} and all(len(symbol) == 1 for symbol in symbols)
        is_supposed = items[i].role in ("if", "given") and is_free
        return verb == "let" or (len(main) > 1 and (items[i].role == "let" or is_supposed))

    def has_a_rule(symbol: str) -> bool:
        return any(ruled_by(claim, [symbol]) for _, claim in rules)

    for i, claim in rules:
        symbols = {call.text for call in calls_in(claim.sides[0])}
        is_asked = verb == "find" and not symbols & {"F", "L"} and all(len(symbol) == 1 for symbol in symbols)
        if (
            (is_said(i, symbols) and (items[i].role != "if" or is_proper(claim)))
            or (is_asked and is_proper(claim))
        ) and ruled_by(claim, symbols):
            defined |= symbols
    for i, claim in relations:
        if (symbol := given_by(claim)) and symbol in defined:
            if symbol in own and not has_a_rule(symbol) and has_a_rule(symbol.swapcase()):
                symbol = symbol.swapcase()  # A(n) = 2A(n-1), a(0) = 1
            typed.setdefault(symbol, Typed(symbol)).add(claim)
            used[i] = ""
    for i, claim in sorted(rules, key=lambda pair: not items[pair[0]].role):
        symbol = ruled_by(claim, defined)
        is_usable = symbol in own or is_proper(claim) or (len(main) == len(used) + 1 and verb != "prove")
        if (
            symbol
            and is_usable
            and (symbol in typed or not formula_for(claim))
            and not typed.setdefault(symbol, Typed(symbol)).equation
        ):
            typed[symbol].equation, used[i] = claim, symbol
    for i, claim in relations:
        if i in used or not (symbol := formula_for(claim)):
            continue
        is_about_n = bool(letters_of(claim.sides[0]) & letters_of(claim.sides[1]))
        is_own = is_about_n and (
            symbol in _ALSO_NAMES or not calls_in(claim.sides[1]) or holds(claim.sides[1], "sum", "dots")
        )
        is_meant = symbol in own or (is_said(i, {symbol}) and (items[i].role == "let" or is_own))
        if is_meant and symbol not in typed and symbol not in formulas:
            formulas[symbol], used[i] = claim, ""
    return typed, formulas, used


def _is_a_mention(claim: Claim | Stated, typed: Mapping[str, Typed]) -> bool:
    """Whether it only names a sequence that the text defines, as in "find g(n), where …"."""
    term = lone_term(claim.sides[0]) if isinstance(claim, Relation) and not claim.signs else None
    index = only_factor(term.inner) if term and term.text in typed else None
    return bool(index and index.kind == "letter" and not index.exponent)


def _owner(i: int, items: list[Item], owners: list[int]) -> int:
    """A range goes with the formula before it that has its letter, unless a verb stands between them."""
    fact = items[i].fact
    letters = (
        fact.whole | fact.integers | fact.naturals if isinstance(fact, Stated) else letters_of(terms_in(fact))
    )
    having = [j for j in sorted(owners) if letters & letters_of(terms_in(items[j].fact))]
    before, after = [j for j in having if j < i], [j for j in having if j > i]
    if before and not (after and any(item.is_first for item in items[before[-1] + 1 : i + 1])):
        return before[-1]
    return after[0] if after else -1


def _is_a_proviso(claim: Claim | Stated) -> bool:
    """Whether it is like x != 1 or |x| < 1.

    A formula that is found comes with the conditions that it needs.
    """
    if not isinstance(claim, Relation) or claim.modulus or not _is_plain(claim):
        return False
    return claim.signs == ("!=",) or (claim.signs == ("<",) and is_function(claim.sides[0], "abs"))


def _is_an_equation(claim: Claim | Stated) -> bool:
    return isinstance(claim, Relation) and claim.is_equation


def _has_a_lone_letter(claim: Relation) -> bool:
    return any(side == variable(n) for side in claim.sides for n in letters_of(side))


def _is_plain(claim: Claim | Stated) -> bool:
    """Whether it is only about letters and their fixed powers, or says that something is not 0."""
    if isinstance(claim, Stated):
        return True
    terms, relations = terms_in(claim), relations_in(claim)
    is_exclusion = all(one.signs == ("!=",) and not one.modulus for one in relations)
    grows = any(letters_of(factor.exponent) for factor in walk(terms))
    is_simple = not holds(terms, "call", "sum", "limit", "dots") and (is_exclusion or not grows)
    return bool(letters_of(terms)) and is_simple and all(one.signs for one in relations)


def _is_linear(claim: Claim | Stated) -> bool:
    return isinstance(claim, Stated) or (_is_plain(claim) and all(map(as_linear, expressions_in(claim))))


def is_range(claim: Claim) -> bool:
    if not isinstance(claim, Relation) or not claim.signs or not set(claim.signs) <= {"<", "<=", ">", ">="}:
        return False
    return bool(letters_of(terms_in(claim))) and all(
        over_a_number(side) or is_infinite(side) for side in claim.sides
    )


def bounds_of(claim: Claim) -> Stated:
    assert isinstance(claim, Relation)
    pairs = (
        (link.sides if ">" in link.signs[0] else link.sides[::-1], len(link.signs[0]) == 1)
        for link in claim.links()
    )
    gaps = ((over_a_number(high + negated(low)), is_strict) for (high, low), is_strict in pairs)
    found = {gap[0].plus(-is_strict).tree(): is_strict for gap, is_strict in gaps if gap}
    return Stated(tuple(found), strict=frozenset(e for e in found if found[e]))


def _with_constants(items: list[Item]) -> tuple[list[Item], dict[str, Expression]]:
    """A clause such as α = (1 + √5)/2 or "where D = p² − 4q" gives its name a value in the others."""
    values, given, others = dict(_GOLDEN), set[str](), []
    for i, item in enumerate(items):
        claim = item.fact
        name = only_factor(claim.sides[0]) if _is_an_equation(claim) and items[1:] else None
        is_name = name and name.kind in ("letter", "function") and not name.inner and not name.exponent
        if (
            name
            and is_name
            and (item.role or not item.is_first)
            and (i or item.role or name.kind == "function" or any(one.verb for one in items))
        ):
            value = _with_values(claim.sides[-1], values)
            is_number = not letters_of(value) and not holds(value, "call", "sum", "limit", "dots")
            is_said = item.role == "let" or not (item.role or item.verb or not any(one.verb for one in items))
            is_used = any(
                name.text in letters_of(terms_in(one.fact))
                for one in items
                if one is not item and not isinstance(one.fact, Stated) and not is_range(one.fact)
            )
            if is_number or (
                is_said and is_used and len(claim.sides) == 2 and name.text not in {"n", *letters_of(value)}
            ):
                if name.text in given and values[name.text] != _golden(value):
                    raise InputError(
                        f"{name.text} is given two values: ask for one at a time, or join them with or"
                    )
                given.add(name.text)
                values = {
                    key: _with_values(e, {name.text: value}) if key in given else e
                    for key, e in values.items()
                }
                values[name.text] = _golden(value) if is_number else value
                continue
        others.append(item)
    change = partial(_with_values, values=values)
    changed = [
        i._replace(fact=with_sides(i.fact, change))
        if not isinstance(i.fact, Stated) and (given or holds(terms_in(i.fact), "function"))
        else i
        for i in others
    ]
    return changed, {name: values[name] for name in sorted(given)}


def _with_values(e: Expression, values: Mapping[str, Expression]) -> Expression:
    if any(f.kind == "function" and f.text in values for f in walk(e)):
        e = replaced(e, lambda f: values.get(f.text) if f.kind == "function" else None)
    return substituted(e, values)


def _golden(e: Expression) -> Expression:
    with suppress(ArithmeticError):
        value = Direct({}, {}, 1000).value(e, {})
        return next((function(name) for name, known in CONSTANTS.items() if known == value), e)
    return e
