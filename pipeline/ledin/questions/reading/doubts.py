"""When a reading gets no verdict. Every reading passes these rules, and in doubt it is offered or refused.

1. A word is passed over only where it cannot matter.
2. The range that the text states for the claim is the range of the verdict.
3. A formula is a hypothesis only if a word says so, or if it only bounds letters.
4. An equation of the shape of a definition defines, or both readings are offered.
5. "Sum", "series", "limit", "period" and their like leave their mark on the tree.
6. A free i or e that is plainly the constant gets no verdict.

That the answer says something is seen only once it is known, in answers/verdict.py and solution.py.
"""

import re
from collections.abc import Callable
from itertools import pairwise

from ledin.caches import once
from ledin.errors import InputError, OutsideError, quoted
from ledin.formulas.tree import calls_in, holds, is_function, letters_of, walk
from ledin.questions.language.claims import Claim, Stated, claim_math, expressions_in, relations_in, terms_in
from ledin.questions.language.linear import over_a_number
from ledin.questions.language.sequences import Scope
from ledin.questions.language.statement import Statement
from ledin.questions.reading.clauses import Item
from ledin.questions.reading.definitions import formula_for
from ledin.questions.reading.flattened import seems_true
from ledin.questions.reading.roles import (
    Roles,
    are_free,
    bounds_letters,
    is_an_equation,
    is_plain,
    letters_in,
)
from ledin.questions.reading.tokens import BOUND, MATHEMATICS, Token, lexicon_tables

_TAKE_OF = ("TOPIC", "METHOD", "BYPRODUCT", "LAW")
_HINTS = ("using", "use", "via", "hint")
_LOOSE_WORDS = ("", "so that", "by", *_HINTS)  # none of these makes a hypothesis
_COUNTING = ("call", "binomial", "sum", "floor")  # a letter within these is an integer

Sort = Callable[[list[Item]], Roles]
IsKnown = Callable[[Claim], bool]
Ways = list[tuple[Roles, tuple[str, ...]]]
Sorted = tuple[list[Item], list[Item]]


def heard(sentence: list[Token]) -> list[Token]:
    """The sentence without the words that say nothing there. One that does matter becomes unknown."""
    kept = list[Token]()
    for i, token in enumerate(sentence):
        pattern = _where_words_matter().get(token.words) if token.kind not in MATHEMATICS else None
        if pattern and re.search(
            pattern, " ".join("@" if j == i else _spelled(one) for j, one in enumerate(sentence))
        ):
            kept.append(token._replace(kind="UNKNOWN"))
        elif token.kind not in ("ARTICLE", "FILLER") and not _belongs_to_a_topic(kept, sentence[i:]):
            kept.append(token)
    return kept


@once
def _where_words_matter() -> dict[str, str]:
    return {
        word: pattern for words, pattern in lexicon_tables()["matters"].items() for word in words.split(", ")
    }


def _spelled(token: Token) -> str:
    marks = "Σ" * bool(re.search("sum|…", token.words)) + "≠" * bool(re.search("[≠∤]", token.words))
    return f"{token.kind}/{marks if token.kind in MATHEMATICS else token.words.replace(' ', '_')}"


def _belongs_to_a_topic(before: list[Token], rest: list[Token]) -> bool:
    """Whether the next word is that of "the value of" or of "a formula for F(n)", which starts no range."""
    if not before or before[-1].kind not in _TAKE_OF or rest[0].kind not in ("OF", "TO", "FOR"):
        return False
    following = next((token for token in rest[1:] if token.kind not in ("ARTICLE", "FILLER")), None)
    if rest[0].kind != "FOR" or not following:
        return rest[0].kind != "FOR"
    return following.kind not in ("QUALITY", "LETTER", "LETTERS") and not re.fullmatch(
        BOUND, following.source.text
    )


def likely_roles(items: list[Item], tokens: list[Token], sort: Sort, is_known: IsKnown) -> Ways:
    """The roles of the clauses, each way with what it assumes. `is_known` says whether a fact seems true."""
    roles = sort(items)
    every = {n for a, b in pairwise(tokens) if a.kind == "ALL" for n in re.findall(r"\b[a-z]\b", b.words)}
    recalled, stray = _beside_the_question(roles, items, every, is_known)
    if places := {one.place for one in (*recalled, *stray)}:
        kept = sort([item for item in items if item.place not in places])
        texts = [claim_math(one.fact).text() for one in stray if not isinstance(one.fact, Stated)]
        listed = quoted(", ".join(texts))
        other = [(roles, (f"{listed} is a condition",))] * bool(texts and not roles.valued)
        return [(kept, (f"leaves out {listed}",) * bool(texts)), *other]
    for item in roles.conditions:
        symbol, used = formula_for(item.fact), {call.text for call in calls_in(terms_in(item.fact))}
        if symbol and are_free({symbol}) and any(calls_in(terms_in(one), symbol) for one in roles.asked):
            defining = sort([one._replace(role="let") if one.place == item.place else one for one in items])
            return [(defining, (f"the text defines {symbol}",)), (roles, (f"{symbol} is the catalog's",))]
        lack_a_rule = used & {symbol for symbol, one in roles.typed.items() if not one.equation}
        if item.role == "let" and is_an_equation(item.fact) and lack_a_rule:
            raise InputError(f"{claim_math(item.fact).text()} is no recurrence: put each index in brackets")
    return [(roles, ())]


def _beside_the_question(roles: Roles, items: list[Item], every: set[str], is_known: IsKnown) -> Sorted:
    """The clauses that only recall a known fact, and those that may or may not belong to the question.

    `every` has the letters that stand after "for all".
    """
    question, recalled, stray = (roles.questions or items)[0], list[Item](), list[Item]()
    here, is_claim = question.sentence, any(one.signs for c in roles.asked for one in relations_in(c))
    bounded = every.union(*(letters_in(item.fact) for item in items if bounds_letters(item.fact)))
    ranges = [item for item, owner in roles.ranges if owner not in roles.conditions]
    ranged = {n for item in ranges if item.sentence <= here for n in letters_in(item.fact)}
    for item in roles.valued:  # such as a base case or an example
        is_apart = item.sentence > here or (item.sentence < here and item.role == "for")
        narrows = is_claim and letters_of(item.fact.sides[0]) & bounded.union("ijklmn" * is_apart)
        others = (letters_in(one.fact) for one in items if one.place != item.place)
        is_idle = letters_of(item.fact.sides[0]).difference(*others) & set("ijklmn")
        stray += [item] * bool(narrows or is_idle or (item.sentence > here and item.is_first))
    for item in ranges:  # a second range, in a later sentence
        narrows = letters_in(item.fact) & ranged.union(every if item.role == "for" else ())
        stray += [item] * bool(item.word == "hint" or (item.sentence > here and narrows))
    for item in roles.conditions:
        own = [one for one, owner in roles.ranges if owner == item and one.sentence == item.sentence]
        is_general = any(
            (ranged | every) & letters_in(one.fact) and one.role in ("for", "all") for one in own
        )
        is_loose = item.word in _LOOSE_WORDS and not (_only_bounds(item.fact) and item.sentence <= here)
        if is_loose or (is_general and (item.sentence != here or item.role == "let")):
            is_a_fact = is_general or (is_an_equation(item.fact) and item.word != "so that")
            is_recalled = is_a_fact and question.verb != "then" and is_known(item.fact)
            (recalled if is_recalled else stray).extend([item, *own * (item.sentence != here or is_general)])
    defining = roles.formulas | {name: one.equation for name, one in roles.typed.items() if not one.given}
    renamed = [claim for name, claim in defining.items() if not are_free({name})]
    hints = [item for item in items if item.word in _HINTS and item.fact in renamed]
    return recalled, stray + [item for item in hints if not is_known(item.fact)]  # as in "Hint: F(n) = n"


def _only_bounds(claim: Claim) -> bool:
    """Whether it is like 3 | n, |x| > 1, gcd(m, n) = 1 or p² − 4q ≠ 0."""
    if all(one.signs == ("!=",) and not one.modulus for one in relations_in(claim)):
        return is_plain(claim)
    inside = (
        e[0].factors[0].inner if is_function(e, "abs", "gcd", "mod") else e for e in expressions_in(claim)
    )
    return all(over_a_number(e) or not letters_of(e) for e in inside) and not holds(terms_in(claim), "call")


def check_marks(statement: Statement, tokens: list[Token], verb: str, scope: Scope) -> None:
    """Raises InputError where a word of the text has left no mark on the statement."""
    if statement.claim and not scope.is_stored:
        _check_constants(statement, statement.claim, scope)
    for i, token in enumerate(tokens):
        if token.kind in (*MATHEMATICS, "NAME"):
            continue
        if "period" in token.words and not is_function(statement.expression, "mod"):
            raise OutsideError('a period is found, not checked: solve "F(n) mod 10"')
        if advice := _advice(statement, token, [one.kind for one in (tokens[i - 1], *tokens[i + 1 :])], verb):
            raise token.source.error(0, f"unknown word {quoted(token.words.split()[0])} here: {advice}")


def _advice(statement: Statement, token: Token, around: list[str], verb: str) -> str:
    """What to write in place of this word, or nothing. `around` has the kinds before and after it."""
    claims = [*filter(None, [statement.claim]), *(c for one in statement.definitions for c in one.claims())]
    e, word = tuple(term for claim in claims for term in terms_in(claim)), token.words
    is_a_relation = statement.claim and not statement.expression
    is_written_out = word == "sum" and not statement.stated.bounds and (is_a_relation or not letters_of(e))
    is_a_sequence = word == "series" and statement.definitions and not holds(e, "limit")
    if word in ("sum", "total", "summation", "series") and not (
        holds(e, "sum") or is_written_out or is_a_sequence
    ):
        return "write the sum with its limits, as in sum(k=1..n) F(k)"
    if word == "limit" and not holds(e, "limit", "infinity"):
        return "write the limit, as in lim(n->inf) F(n+1)/F(n)"
    if token.kind == "TOPIC" and word.startswith("recur") and not (statement.definitions or is_a_relation):
        return "`ledin guess` finds a recurrence from the first terms"
    if token.kind == "BYPRODUCT" and statement.claim and around[0] != "LET":
        return "it is given only with the solution of a recurrence"
    wants_values = token.kind == "WHICH" or (
        token.kind == "FIND" and around[1:2] in (["LETTER"], ["QUALITY"])
    )
    if (
        verb == "prove"
        and is_a_relation
        and (wants_values or word in ("is there", "find all", "determine all"))
    ):
        return "`ledin solve` finds the values for which a relation holds"
    return ""


def _check_constants(statement: Statement, claim: Claim, scope: Scope) -> None:
    """An identity in the letter holds for the constant too, so that is let through."""
    e, stated = terms_in(claim), statement.stated
    said = stated.integers | stated.naturals | stated.reals | letters_of(sum(stated.bounds, ()))
    indexed = (f.inner * (f.kind != "sum") + sum(f.parts, ()) for f in walk(e) if f.kind in _COUNTING)
    free = letters_of(e) - said - letters_of(sum((*indexed, *(f.exponent for f in walk(e))), ()))
    is_equation = all(one.is_equation for one in relations_in(claim))
    is_i = "i" in free and (
        is_equation or (statement.expression and letters_of(e) == {"i"} and holds(e, "group"))
    )
    is_e = free - set("ijklmn") == {"e"} and not statement.expression and not holds(e, "call")
    if (is_i or is_e) and not (is_equation and seems_true(statement, scope)):
        name = "i" if is_i else "e"
        raise OutsideError(f"{name} seems to be the constant, which is outside the class; rename a variable")
