"""The items of a meaning as clauses: each has the role that its words give it, and parsed formulas."""

import re
from collections.abc import Iterator
from itertools import accumulate
from typing import Any, NamedTuple, cast

from ledin.errors import LimitError
from ledin.language.claims import Claim, Logic, Relation, Sign, Stated, relation
from ledin.language.reading.lexer import MODULUS_SIGNS
from ledin.language.reading.parser import Parser
from ledin.language.reading.phrases import Alias, Joined, from_there_on, sequence_named
from ledin.language.reading.source import Source, filled
from ledin.language.reading.sums import limit_of
from ledin.language.reading.tokens import Token, outer_signs
from ledin.language.tree import Expression, function, holds, is_function, number, variable

MAX_CLAUSES = 150
_SIGNS: dict[str, Sign] = {"=": "=", "≡": "=", "≠": "!=", "<": "<", "≤": "<=", ">": ">", "≥": ">="}
_ROLES = {
    "LET": "let",
    "DEFINED": "let",
    "IF": "if",
    "FOR": "for",
    "ALL": "all",
    "SOME": "some",
    "FROM": "from",
    "AS": "as",
}
_MIXED = "an inequality in one chain with a congruence has two readings"


class Item(NamedTuple):
    role: str  # let, if, for, all or some, after such a word. Otherwise it is empty
    verb: str  # prove, find or then: the last such word before it
    is_first: bool  # whether it is the first item after that verb
    run: int  # items that "and" joins have the same
    fact: Any  # a Fact, and once it is parsed a Claim or a Stated


def items_of(events: tuple[Any, ...]) -> list[Item] | None:
    """It is None if the words make no sense in these places, as "from" before what is no start of a range."""
    items, role, verb, is_first, is_joined, run = list[Item](), "", "", False, False, 0
    for i, event in enumerate(events):
        kind = event.kind if isinstance(event, Token) else "FACT"
        following = events[i + 1].kind if events[i + 1 :] and isinstance(events[i + 1], Token) else ""
        previous = getattr(events[i - 1], "kind", "") if i else ""
        if kind in ("PROVE", "FIND", "THEN"):
            role, verb, is_first = "", verb if kind == "THEN" and verb else kind.lower(), True
        elif kind == "SATISFY":  # "a(n) = 2^n satisfies …" defines a, and "a satisfies …" is asked or said
            if items and not isinstance(events[i - 1], Token) and "=" in getattr(items[-1].fact, "text", ""):
                items[-1], is_first = items[-1]._replace(role="let"), True
            role, is_first = ("", True) if verb == "prove" else ("let", False)
        elif kind in _ROLES:
            role = role if kind == "LET" and following in ("METHOD", "BYPRODUCT", "LAW") else _ROLES[kind]
            role = (
                ""
                if kind == "DEFINED" and verb == "prove" and event.source.text.lower().startswith("given")
                else role
            )
        elif kind in ("COMMA", "STOP", "METHOD", "LAW") or (kind == "NAME" and role in ("for", "all")):
            role = "" if not is_joined or kind != "COMMA" else role
        elif kind in ("ONWARD", "OTHERWISE"):  # these are harmless only after the first terms of a recurrence
            if not items or not re.search(r"\d[)\]}\s]*=", getattr(items[-1].fact, "text", "")):
                return None
        elif kind == "AND":
            is_joined = True
            role = items[-1].role if items and i and not isinstance(events[i - 1], Token) else role
        if kind not in ("FACT", "TERM", "LETTER"):
            continue
        fact = event if kind == "FACT" else event.source
        is_named = following in ("DEFINED", "SATISFY") or (
            following in ("LET", "COMMA")
            and (role == "let" or (previous in ("NAME", "TOPIC") and verb != "find"))
        )
        if kind != "FACT" and (
            (is_named and sequence_named(fact))
            or (kind == "LETTER" and (role in ("for", "all", "let") or following in ("LET", "FIND")))
        ):
            continue
        if role == "as":
            if not isinstance(fact, Source) or not re.fullmatch(
                r"(?i)[a-z]\s*→\s*\+?\s*(inf(inity)?|oo)", fact.text
            ):
                return None
            texts = [one.text for item in items for one in _leaves(item.fact)] + [
                one.text for e in events[i + 1 :] for one in _leaves(getattr(e, "source", e))
            ]
            if not any(re.search("(?i)→|lim", text) for text in texts):
                if not items or not isinstance(items[-1].fact, Source) or outer_signs(items[-1].fact.text):
                    return None
                items[-1] = items[-1]._replace(fact=filled("lim({1}) ({0})", items[-1].fact, fact))
        elif role == "from" and (kind != "FACT" or any(not outer_signs(one.text) for one in _leaves(fact))):
            return None
        else:
            if role == "from":
                role, fact = ("for", start) if (start := from_there_on(fact)) is not fact else ("let", fact)
            run += not is_joined
            for one in conjuncts(fact):
                items.append(
                    Item(
                        role,
                        verb,
                        is_first,
                        run,
                        one.equation
                        if isinstance(one, Alias) and is_first and verb == "prove" and not role
                        else one,
                    )
                )
                is_first = False
        role, is_joined = "" if role == "as" else role, False
    if len(items) > MAX_CLAUSES:
        raise LimitError(f"the text is past the limit of {MAX_CLAUSES} clauses")
    return items


def conjuncts(fact: Any) -> list[Any]:
    is_both = getattr(fact, "word", "") == "and"
    return conjuncts(fact.left) + conjuncts(fact.right) if is_both else [fact]


def _leaves(fact: Any) -> Iterator[Source]:
    if isinstance(fact, Joined):
        yield from (*_leaves(fact.left), *_leaves(fact.right))
    elif isinstance(fact, Source):
        yield fact


def formulas_of(items: list[Item]) -> Source | None:
    """All formulas in one text, with ; between them, as what a letter means in one shows in the others."""
    leaves = [one for item in items for one in _leaves(item.fact)]
    return (
        filled(" ; ".join(f"{{{i}}}" for i in range(len(leaves))), *leaves)
        if leaves[1:]
        else next(iter(leaves), None)
    )


def parsed(items: list[Item], parser: Parser) -> list[Item]:
    """`parser` is at the start of the text of `formulas_of`, or of a reading of that text."""
    done = []
    for role, verb, is_first, run, fact in items:
        facts = [fact] if isinstance(fact, Stated) else conjuncts(_claim(fact, parser))
        done += [Item(role, verb, is_first and not i, run, one) for i, one in enumerate(facts)]
    parser.lexer.check_guesses()
    return done


def _claim(fact: Any, parser: Parser) -> Claim:
    if isinstance(fact, Joined):
        return Logic(cast(Any, fact.word), _claim(fact.left, parser), _claim(fact.right, parser))
    if not isinstance(fact, Source):  # as in "n is an integer or …"
        letters = sorted(fact.whole | fact.integers | fact.naturals) if isinstance(fact, Stated) else []
        return relation(variable(letters[0]) if letters else number(0), "=", number(0), number(1))
    found, lexer = _relation(parser), parser.lexer
    if lexer.next.kind != "end" and not lexer.accept(";"):
        raise lexer.expected("an operator or the end")
    return found


def _relation(parser: Parser) -> Claim:
    lexer = parser.lexer
    rest = lexer.text[lexer.next.start :] if lexer.sign == "(" else ""
    if rest and re.match(r"\([^;]*,[^;]*\)\s*=\s*\d", rest) and _is_a_pair(rest):
        first = function("gcd", *parser.arguments(2))  # as number theorists write it
    else:
        first = parser.expression()
    if sign := lexer.accept("|", "∣", "∤"):
        other = parser.terms()
        return relation(other, "!=", number(0), first) if sign == "∤" else relation(first, "|", other)
    if lexer.accept("→"):
        return relation(first if holds(first, "limit") else limit_of(first), "=", parser.expression())
    return _chain(parser, first)


def _is_a_pair(text: str) -> bool:
    depths = list(accumulate((c in "([{") - (c in ")]}") for c in text))
    return any(
        c == "," and depth == 1
        for c, depth in zip(text[: depths.index(0) if 0 in depths else 0], depths, strict=False)
    )


def _chain(parser: Parser, first: Expression) -> Claim:
    lexer, sides, signs, typed = parser.lexer, [first], list[Sign](), list[str]()
    while lexer.sign in _SIGNS:
        typed.append(sign := lexer.take().text)
        signs.append(_SIGNS[sign])
        sides.append(parser.terms())
        if not lexer.at("mod", *MODULUS_SIGNS):
            continue
        is_congruence = set(signs) <= {"=", "!="} and not lexer.at_percent
        is_congruence = is_congruence and (lexer.at(*MODULUS_SIGNS) or not is_function(first, "mod"))
        modulus = parser.modulus()
        if "≡" in typed and (is_congruence or not is_function(first, "mod")):
            return _congruence(parser, Relation(tuple(sides), tuple(signs), modulus), typed.index("≡"))
        if is_congruence and not lexer.at(*_SIGNS):
            return Relation(tuple(sides), tuple(signs), modulus)
        sides[-1] = function("mod", sides[-1], modulus)
    return Relation(tuple(sides), tuple(signs))


def _congruence(parser: Parser, chain: Relation, place: int) -> Claim:
    """Its first ≡ is at this place. The signs before that are exact, as in 2^10 = 1024 ≡ 24 (mod 1000)."""
    lexer, (sides, signs, modulus) = parser.lexer, chain
    if not set(signs) <= {"=", "!="}:
        raise lexer.error(f"{_MIXED}: join the two with and")
    found: Claim = Relation(sides[place:], signs[place:], modulus)
    found = Logic("and", Relation(sides[: place + 1], signs[:place]), found) if place else found
    if lexer.at("≡"):  # as in A ≡ B (mod m) ≡ C (mod m)
        parser.deeper()
        return Logic("and", found, _chain(parser, sides[-1]))
    return found
