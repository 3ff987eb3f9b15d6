"""Sorts the clauses of a text into definitions, hypotheses, a range, and what is asked.

A claim that is taken for a hypothesis is never looked at, so in doubt a clause is asked.
"""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial

from ledin.errors import InputError
from ledin.formulas.tree import (
    Expression,
    calls_in,
    function,
    holds,
    is_a_letter,
    is_function,
    is_infinite,
    letters_of,
    negated,
    only_factor,
    replaced,
    substituted,
    walk,
)
from ledin.questions.language.claims import (
    Claim,
    Relation,
    Stated,
    expressions_in,
    relations_in,
    terms_in,
    with_sides,
)
from ledin.questions.language.direct import Direct
from ledin.questions.language.functions import CONSTANTS
from ledin.questions.language.linear import as_linear, over_a_number
from ledin.questions.language.statement import Typed
from ledin.questions.reading.clauses import Item
from ledin.questions.reading.definitions import formula_for, given_by, is_proper, lone_term, ruled_by

_GOLDEN = {"alpha": function("phi"), "beta": function("psi"), "goldenratio": function("phi")}
_BETWEEN = "a range or a condition stands between two claims: give one question at a time"
_ALSO_NAMES = "fSTP"  # the catalog has these, but a text that gives one a formula means its own
INDEX_LETTERS = frozenset("ijklmn")  # these usually stand for integers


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
    # The clauses behind these, for doubts.py. Each range comes with the formula that it stands beside.
    questions: list[Item] = field(default_factory=list)
    conditions: list[Item] = field(default_factory=list)
    ranges: list[tuple[Item, Item | None]] = field(default_factory=list)
    valued: list[Item] = field(default_factory=list)


def sorted_out(items: list[Item], own: set[str], verb: str, holds_there: Callable[[Claim], bool]) -> Roles:
    """Return the role of every clause.

    `own` has the names that only this text can define, and `verb` is what the command asks. `holds_there`
    tells whether a claim seems true of the catalog's sequences.
    """
    said = next((item.verb for item in items if item.verb in ("prove", "find")), "")
    is_found = (said or verb) == "find"
    items, values, valued = _with_constants(items)
    found = Roles([], [], Stated(), {}, {}, values, {}, said, valued=valued)
    if _is_a_bare_formula(items):
        return replace(found, asked=[items[0].fact], questions=items)
    if any(item.verb for item in items):  # what stands before the verb is given
        items = [item if item.verb or item.role else item._replace(role="given") for item in items]
    items = [one for item in items for one in _without_a_name(item, items, is_found, holds_there)]
    defining = _Definitions(items, own, "find" if is_found and verb != "let" else verb)
    unused = [i for i in range(len(items)) if i not in defining.used]
    mentions = [i for i in unused if _is_a_mention(items[i].fact, defining.typed)]
    rest = [i for i in unused if i not in mentions]
    may_ask_nothing = bool(defining.typed or defining.formulas) and (is_found or verb == "let")
    asked = _asked(rest, items, may_ask_nothing, verb)
    found.questions = [items[i] for i in asked]
    found.asked = [item.fact for item in found.questions]
    found.formulas = defining.formulas
    found.typed = _mentioned_first(defining.typed, [items[i] for i in mentions])
    asks_a_relation = any(one.signs for claim in found.asked for one in relations_in(claim))
    finds_a_formula = is_found and bool(defining.typed or asked) and not asks_a_relation
    for i in rest:
        if i not in asked and not (finds_a_formula and _is_a_proviso(items[i].fact)):
            _add_a_condition(found, i, items, asked, defining.used)
    return found


def _is_a_bare_formula(items: list[Item]) -> bool:
    return len(items) == 1 and not items[0].role and getattr(items[0].fact, "signs", None) == ()


def _mentioned_first(typed: dict[str, Typed], mentions: list[Item]) -> dict[str, Typed]:
    wanted = {call.text for item in mentions for call in calls_in(terms_in(item.fact))}
    return dict(sorted(typed.items(), key=lambda pair: pair[0] not in wanted))


def _add_a_condition(found: Roles, i: int, items: list[Item], asked: list[int], used: dict[int, str]) -> None:
    """Add the clause at this place as a hypothesis, or as the range of a definition or the question."""
    item = items[i]
    fact = _as_a_range(item.fact)
    follows_the_question = bool(asked) and i > asked[0]
    if item.role == "some" or (isinstance(fact, Stated) and item.role != "all" and follows_the_question):
        found.witnesses |= dict.fromkeys(letters_in(fact), item.role == "some")
    if isinstance(fact, Stated) or is_range(fact):
        stated = fact if isinstance(fact, Stated) else bounds_of(fact)
        rules = [j for j, symbol in used.items() if symbol]
        if symbol := used.get(_owner(i, items, [*rules, *asked])):
            found.typed[symbol].bounds += stated.bounds
            return
        formulas = [j for j, one in enumerate(items) if j not in used and not bounds_letters(one.fact)]
        owner = _owner(i, items, formulas)
        found.stated = found.stated.plus(stated)
        found.ranges.append((item, items[owner] if owner >= 0 else None))
    elif item.role != "some":
        found.hypotheses.append(fact)
        found.conditions.append(item)
        found.stated = found.stated.plus(Stated(integers=_on_both_sides_of_zero(fact)))
    if follows_the_question and i < asked[-1]:
        raise InputError(f"{_BETWEEN}, or write if … then")


def _as_a_range(fact: Claim | Stated) -> Claim | Stated:
    """|y| < 1 is −1 < y < 1."""
    if isinstance(fact, Relation) and fact.signs in (("<",), ("<=",)) and is_function(fact.sides[0], "abs"):
        chain = Relation(
            (negated(fact.sides[1]), fact.sides[0][0].factors[0].inner, fact.sides[1]), fact.signs * 2
        )
        return chain if is_range(chain) else fact
    return fact


def _on_both_sides_of_zero(fact: Claim) -> frozenset[str]:
    """The integer letter of a bound such as n² ≤ 25 or |n| > 5, which speaks of negative values too."""
    is_a_bound = isinstance(fact, Relation) and fact.signs[:1] in (("<",), ("<=",), (">",), (">=",))
    if not (isinstance(fact, Relation) and is_a_bound and is_plain(fact)) or all(map(letters_of, fact.sides)):
        return frozenset()
    smaller = fact.sides[0 if "<" in fact.signs[0] else -1]
    is_even = any(f.text == "abs" for f in walk(terms_in(fact))) or any(f.exponent for f in walk(smaller))
    return letters_of(terms_in(fact)) & INDEX_LETTERS if is_even else frozenset()


def _asked(rest: list[int], items: list[Item], may_be_none: bool, verb: str) -> list[int]:
    """Return the places of the clauses that are asked, among those that define nothing."""
    claims = [i for i in rest if not isinstance(items[i].fact, Stated)]
    bare = [i for i in claims if not items[i].role]
    if bare and any(_may_be_a_second_claim(i, bare[0], items) for i in claims):
        raise InputError(_BETWEEN)
    found = _asked_outright(bare, items, verb)
    if found or may_be_none:
        return found
    after_a_verb = [i for i in claims if items[i].role == "if" and items[i].is_first]  # "check if …"
    likeliest = after_a_verb or sorted(bare, key=lambda i: _unlikeliness(items[i]))
    if likeliest:
        return [i for i in claims if items[i].run == items[likeliest[0]].run]
    given = [i for i in claims if items[i].role in ("let", "given", "if") and not is_range(items[i].fact)]
    is_alone = len({items[i].run for i in given}) == 1 and (items[given[0]].role != "if" or len(items) == 1)
    return given if is_alone else []


def _may_be_a_second_claim(i: int, first_claim: int, items: list[Item]) -> bool:
    """Return whether the clause at this place is like B in "A for n > 0 and B"."""
    start = next(j for j, item in enumerate(items) if item.run == items[i].run)
    is_joined_to_a_condition = items[i].role in ("for", "all", "if") and first_claim < start < i
    return is_joined_to_a_condition and is_plain(items[start].fact) and not is_plain(items[i].fact)


def _unlikeliness(item: Item) -> tuple[bool, bool]:
    """Return a key by which a clause after a verb comes first, and one such as n = 3 last."""
    return not item.verb, any(map(is_a_letter, item.fact.sides))


def _asked_outright(bare: list[int], items: list[Item], verb: str) -> list[int]:
    """Return the clauses without a role that are least like a condition, with all that "and" joins."""
    free = [i for i in bare if not is_range(items[i].fact)]
    goal = [i for i in bare if items[i].is_first and items[i].verb != "find" and not any(j > i for j in free)]
    joined = _least_like_a_condition(bare, free, goal, items)
    if goal:
        return joined
    bounds = [i for i in joined if i not in free]
    if bounds and (bounds[0] == joined[0] or not is_an_equation(items[joined[0]].fact)):
        if items[joined[0]].verb == "then":
            return joined
        if verb != "find":
            advice = "write for before it if it is a range, or else ask for it by itself"
            raise InputError(f"a bound that is joined to a claim has two readings: {advice}")
    return [i for i in joined if i in free]


def _least_like_a_condition(
    bare: list[int], free: list[int], goal: list[int], items: list[Item]
) -> list[int]:
    """Return the runs of the goal and of the `free` clauses that pass the strictest test which any does."""
    for looks_like_a_condition in (is_plain, _is_linear, lambda claim: False):
        sure = [*goal, *(i for i in free if items[i].is_first or not looks_like_a_condition(items[i].fact))]
        runs = {items[i].run for i in sure}
        if runs:
            return [i for i in bare if items[i].run in runs]
    return []


def _without_a_name(
    item: Item, items: list[Item], is_found: bool, holds_there: Callable[[Claim], bool]
) -> list[Item]:
    """Return the clause without a name that only labels it, as in "find L = lim …".

    "S_n = 1 + 2 + … + n = n(n+1)/2" becomes a claim, after a definition of S if anything else uses that.
    """
    claim = item.fact
    if item.role or not isinstance(claim, Relation) or claim.signs[:1] != ("=",) or claim.modulus:
        return [item]
    head = Relation(claim.sides[:2], ("=",))
    rest = Relation(claim.sides[1:], claim.signs[1:])
    if _only_labels_a_sum(head, rest, is_found):
        return [item._replace(fact=rest)]
    symbol = formula_for(head)
    if not symbol or symbol not in _ALSO_NAMES:
        return [item]
    has_more = any(other is not item and not other.role and not is_plain(other.fact) for other in items)
    if not (rest.signs or has_more) or holds_there(head):
        return [item]
    split = []
    if has_more or calls_in(terms_in(rest), symbol):
        split.append(item._replace(role="let", fact=head))
    if rest.signs:
        split.append(item._replace(fact=rest))
    return split


def _only_labels_a_sum(head: Relation, rest: Relation, is_found: bool) -> bool:
    """Return whether the left side of `head` is just a name for the sum or the limit on its right."""
    name, value = head.sides
    if not holds(value, "sum", "dots", "limit"):
        return False
    is_a_new_letter = is_a_letter(name) and not letters_of(name) & letters_of(terms_in(rest))
    if rest.signs:
        return is_a_new_letter
    return is_found and (is_a_new_letter or formula_for(head) not in ("", "F", "L"))


class _Definitions:
    """The recurrences and the formulas of a text. `used` has the places of their clauses."""

    def __init__(self, items: list[Item], own: set[str], verb: str) -> None:
        """Take the first terms, then the rules with those after a word such as "let" first, then formulas."""
        self.items = items
        self.own = own
        self.verb = verb
        self.typed: dict[str, Typed] = {}
        self.formulas: dict[str, Relation] = {}
        self.used: dict[int, str] = {}  # for a recurrence, with its symbol
        self.main = [i for i, item in enumerate(items) if not bounds_letters(item.fact)]
        relations = self._candidates()
        self.rules = [(i, claim) for i, claim in relations if len(calls_in(terms_in(claim))) > 1]
        defined = self._defined(relations)
        for i, claim in relations:
            symbol = given_by(claim)
            if symbol and symbol in defined:
                self._add_first_terms(i, claim, symbol)
        for i, claim in sorted(self.rules, key=lambda pair: not items[pair[0]].role):
            self._add_a_rule(i, claim, ruled_by(claim, defined))
        for i, claim in relations:
            if i not in self.used:
                self._add_a_formula(i, claim, formula_for(claim))

    def _defined(self, relations: list[tuple[int, Relation]]) -> set[str]:
        """Return the names that the text defines.

        One that only gives first terms, as "F(3) = 2", claims them.
        """
        given = [symbol for _, claim in relations if (symbol := given_by(claim))]
        defined = self.own.union(*(self._ruled(i, claim) for i, claim in self.rules))
        if len(given) < len(self.main) or self.verb == "let":
            defined.update(given)
        return defined

    def _candidates(self) -> list[tuple[int, Relation]]:
        """All relations but what is to be shown, as in "show that F(2) = 1, F(3) = 2"."""
        items = self.items
        bare = [i for i in self.main if not items[i].role and items[i].verb in ("prove", "then")]
        goal = next((i for i in bare if items[i].is_first), bare[-1] if bare else None)
        shown = given_by(items[goal].fact) if goal is not None else ""
        asked = [i for i in bare if i == goal or (shown and given_by(items[i].fact) == shown not in self.own)]
        return [
            (i, items[i].fact) for i in self.main if isinstance(items[i].fact, Relation) and i not in asked
        ]

    def _is_said(self, i: int, symbols: set[str]) -> bool:
        """Whether the words of the text make this clause a definition of these sequences."""
        role = self.items[i].role
        is_supposed = role in ("if", "given") and are_free(symbols)
        return self.verb == "let" or (len(self.main) > 1 and (role == "let" or is_supposed))

    def _ruled(self, i: int, claim: Relation) -> set[str]:
        symbols = {call.text for call in calls_in(claim.sides[0])}
        is_said = self._is_said(i, symbols) and (self.items[i].role != "if" or is_proper(claim))
        is_asked = self.verb == "find" and are_free(symbols) and is_proper(claim)
        return symbols if (is_said or is_asked) and ruled_by(claim, symbols) else set()

    def _add_first_terms(self, i: int, claim: Relation, symbol: str) -> None:
        ruled = [
            name
            for name in (symbol, symbol.swapcase())
            if any(ruled_by(one, [name]) for _, one in self.rules)
        ]
        symbol = ruled[0] if ruled and symbol in self.own else symbol  # as in A(n) = 2A(n-1), a(0) = 1
        self.typed.setdefault(symbol, Typed(symbol)).add(claim)
        self.used[i] = ""

    def _add_a_rule(self, i: int, claim: Relation, symbol: str) -> None:
        is_last = len(self.main) == len(self.used) + 1 and self.verb != "prove"
        is_usable = symbol and (symbol in self.own or is_proper(claim) or is_last)
        if is_usable and (symbol in self.typed or not formula_for(claim)):
            one = self.typed.setdefault(symbol, Typed(symbol))
            if not one.equation:
                one.equation, self.used[i] = claim, symbol

    def _add_a_formula(self, i: int, claim: Relation, symbol: str) -> None:
        if not symbol or symbol in self.typed or symbol in self.formulas:
            return
        term, value = claim.sides
        is_new = symbol in _ALSO_NAMES or not calls_in(value) or holds(value, "sum", "dots")
        is_own = self.items[i].role == "let" or (is_new and bool(letters_of(term) & letters_of(value)))
        if symbol in self.own or (is_own and self._is_said(i, {symbol})):
            self.formulas[symbol], self.used[i] = claim, ""


def are_free(symbols: set[str]) -> bool:
    """Whether a text may well use these names for sequences of its own."""
    return all(len(symbol) == 1 and symbol not in "FL" for symbol in symbols)


def letters_in(fact: Claim | Stated) -> frozenset[str]:
    return (
        fact.whole | fact.integers | fact.naturals if isinstance(fact, Stated) else letters_of(terms_in(fact))
    )


def bounds_letters(fact: Claim | Stated) -> bool:
    return isinstance(fact, Stated) or is_range(fact)


def _is_a_mention(claim: Claim | Stated, typed: Mapping[str, Typed]) -> bool:
    """Whether it only names a sequence that the text defines, as in "find g(n), where …"."""
    term = lone_term(claim.sides[0]) if isinstance(claim, Relation) and not claim.signs else None
    return bool(term and term.text in typed and is_a_letter(term.inner))


def _owner(i: int, items: list[Item], owners: list[int]) -> int:
    """A range goes with the formula before it that has its letter, unless a verb stands between them."""
    letters = letters_in(items[i].fact)
    having = [j for j in sorted(owners) if letters & letters_of(terms_in(items[j].fact))]
    before, after = [j for j in having if j < i], [j for j in having if j > i]
    if before and not (after and any(item.is_first for item in items[before[-1] + 1 : i + 1])):
        return before[-1]
    return after[0] if after else -1


def _is_a_proviso(claim: Claim | Stated) -> bool:
    """Whether it is like x != 1 or |x| < 1.

    A formula that is found comes with the conditions that it needs.
    """
    if not isinstance(claim, Relation) or claim.modulus or not is_plain(claim):
        return False
    return claim.signs == ("!=",) or (claim.signs == ("<",) and is_function(claim.sides[0], "abs"))


def is_an_equation(claim: Claim | Stated) -> bool:
    return isinstance(claim, Relation) and claim.is_equation


def is_plain(claim: Claim | Stated) -> bool:
    """Whether it is only about letters and their fixed powers, or says that something is not 0."""
    if isinstance(claim, Stated):
        return True
    terms, relations = terms_in(claim), relations_in(claim)
    is_exclusion = all(one.signs == ("!=",) and not one.modulus for one in relations)
    grows = any(letters_of(factor.exponent) for factor in walk(terms))
    is_simple = not holds(terms, "call", "sum", "limit", "dots") and (is_exclusion or not grows)
    return bool(letters_of(terms)) and is_simple and all(one.signs for one in relations)


def _is_linear(claim: Claim | Stated) -> bool:
    return isinstance(claim, Stated) or (is_plain(claim) and all(map(as_linear, expressions_in(claim))))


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


def _with_constants(items: list[Item]) -> tuple[list[Item], dict[str, Expression], list[Item]]:
    """Put the value of a clause such as α = (1 + √5)/2 or "where D = p² − 4q" into the other clauses.

    Returns those others, the values, and the clauses that give them.
    """
    values, given = _constants(items)
    defining = [one.fact for one in given.values()]
    others = []
    for item in items:
        if item.fact in defining:
            continue
        if not isinstance(item.fact, Stated) and (given or holds(terms_in(item.fact), "function")):
            item = item._replace(fact=with_sides(item.fact, partial(_with_values, values=values)))
        others.append(item)
    return others, {name: values[name] for name in sorted(given)}, list(given.values())


def _constants(items: list[Item]) -> tuple[dict[str, Expression], dict[str, Item]]:
    """Return the value of each name, among them α and β, and the clause of each that the text gives."""
    values = dict(_GOLDEN)
    given: dict[str, Item] = {}
    for item in items:
        name = _name_of_a_constant(item, items, values)
        if not name:
            continue
        value = _with_values(item.fact.sides[-1], values)
        if name in given and values[name] != _golden(value):
            raise InputError(f"{name} is given two values: ask for one at a time, or join them with or")
        for earlier in given:
            values[earlier] = _with_values(values[earlier], {name: value})
        values[name] = value if letters_of(value) else _golden(value)
        given[name] = item
    return values, given


def _name_of_a_constant(item: Item, items: list[Item], values: Mapping[str, Expression]) -> str:
    """Return the name to which this clause gives a value, or nothing if it is a claim or a condition."""
    claim = item.fact
    name = only_factor(claim.sides[0]) if is_an_equation(claim) and len(items) > 1 else None
    if not name or name.kind not in ("letter", "function") or name.inner or name.exponent:
        return ""
    has_verb = any(one.verb for one in items)
    opens_the_text = item is items[0] and name.kind == "letter" and not has_verb
    if not item.role and (item.is_first or opens_the_text):  # it is the question
        return ""
    value = _with_values(claim.sides[-1], values)
    if not letters_of(value) and not holds(value, "call", "sum", "limit", "dots"):
        return name.text
    is_said = item.role == "let" or (has_verb and not item.role and not item.verb)
    formulas = (one.fact for one in items if one is not item and not bounds_letters(one.fact))
    is_used = any(name.text in letters_in(fact) for fact in formulas)
    is_an_abbreviation = len(claim.signs) == 1 and name.text not in {"n", *letters_of(value)}
    return name.text if is_said and is_used and is_an_abbreviation else ""


def _with_values(e: Expression, values: Mapping[str, Expression]) -> Expression:
    if any(f.kind == "function" and f.text in values for f in walk(e)):
        e = replaced(e, lambda f: values.get(f.text) if f.kind == "function" else None)
    return substituted(e, values)


def _golden(e: Expression) -> Expression:
    with suppress(ArithmeticError):
        value = Direct({}, {}, 1000).value(e, {})
        return next((function(name) for name, known in CONSTANTS.items() if known == value), e)
    return e
