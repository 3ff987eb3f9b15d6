"""The items of a meaning as clauses: each has the role that its words give it, and parsed formulas."""

import re
from collections.abc import Iterator
from itertools import accumulate
from typing import Any, NamedTuple, cast

from ledin.errors import InputError, LimitError, OutsideError, quoted
from ledin.formulas.tree import Expression, function, holds, is_function, number, variable
from ledin.questions.language.claims import Claim, Logic, Relation, Sign, Stated, relation
from ledin.questions.reading.definitions import given_by
from ledin.questions.reading.lexer import MODULI, MODULUS_SIGNS
from ledin.questions.reading.parser import Parser
from ledin.questions.reading.phrases import Alias, Joined, from_there_on, sequence_named
from ledin.questions.reading.source import Source, filled
from ledin.questions.reading.sums import limit_of
from ledin.questions.reading.tokens import Token, outer_signs

MAX_CLAUSES = 150
_SIGNS: dict[str, Sign] = {"=": "=", "≡": "=", "≠": "!=", "<": "<", "≤": "<=", ">": ">", "≥": ">="}
_ROLES = {"DEFINED": "let"} | {
    kind: kind.lower() for kind in ("LET", "IF", "FOR", "ALL", "SOME", "FROM", "AS")
}
_MIXED = "an inequality in one chain with a congruence has two readings"


class Item(NamedTuple):
    role: str  # let, if, for, all or some, after such a word. Otherwise it is empty
    verb: str  # prove, find or then: the last such word before it
    is_first: bool  # whether it is the first item after that verb
    run: int  # items that "and" joins have the same
    fact: Any  # a Fact, and once it is parsed a Claim or a Stated
    sentence: int = 0
    word: str = ""  # that gave it its role
    place: int = 0  # among the parsed items


def items_of(events: tuple[Any, ...]) -> list[Item]:
    """Raises InputError for a word that makes no sense in its place, as "from" before no range."""
    if not events:
        return []
    walk, kinds = _Walk(events), ["", *(e.kind if isinstance(e, Token) else "FACT" for e in events), ""]
    for event, previous, kind, following in zip(events, kinds, kinds[1:], kinds[2:], strict=False):
        if kind == "FACT":
            walk.fact(event)
        elif kind not in ("TERM", "LETTER"):
            walk.word(event, previous, following)
        elif not walk.only_names(event, previous, following):
            walk.fact(event.source)
    if len(walk.items) > MAX_CLAUSES:
        raise LimitError(f"the text is past the limit of {MAX_CLAUSES} clauses")
    return walk.items


class _Walk:
    """The words that have been passed, as far as they bear on the next item."""

    def __init__(self, events: tuple[Any, ...]) -> None:
        self.events, self.items, self.cause = events, list[Item](), events[-1]
        self.role = self.verb = ""
        self.is_first = self.is_joined = self.is_hint = False
        self.run = self.sentence = 0

    def word(self, token: Token, previous: str, following: str) -> None:
        kind, last = token.kind, getattr(self.items[-1].fact, "text", "") if self.items else ""
        if kind in ("PROVE", "FIND", "THEN"):
            self.verb = self.verb if kind == "THEN" and self.verb else kind.lower()
            self.role, self.is_first, self.is_hint = "", True, False
        elif kind == "SATISFY":  # "a(n) = 2^n satisfies …" defines a, and "a satisfies …" is asked or said
            if previous == "FACT" and "=" in last:
                self.items[-1] = self.items[-1]._replace(role="let")
            self.role, self.is_first = ("", True) if self.verb == "prove" else ("let", False)
        elif kind == "DEFINED" and self.verb == "prove" and token.words.startswith("given"):
            self.role = ""
        elif kind in _ROLES and not (kind == "LET" and following in ("METHOD", "BYPRODUCT", "LAW")):
            self.role, self.cause = _ROLES[kind], token
        elif kind in ("STOP", "METHOD", "LAW") or (kind == "NAME" and self.role in ("for", "all")):
            self.role, self.sentence = "", self.sentence + (kind == "STOP")
        elif kind == "COMMA" and not self.is_joined:
            self.role = ""
        elif kind in ("ONWARD", "OTHERWISE") and not re.search(r"\d[)\]}\s]*=", last):
            raise _misplaced(token)  # these are harmless only after the first terms of a recurrence
        elif kind == "AND":
            self.role, self.is_joined = (
                self.items[-1].role if self.items and previous == "FACT" else self.role,
                True,
            )
        self.is_hint |= token.words == "hint" and bool(self.items)

    def only_names(self, noun: Token, previous: str, following: str) -> bool:
        """Whether it only names what the text goes on to speak of, as in "the sequence a_n, where …"."""
        is_introduced = self.role == "let" or (previous in ("NAME", "TOPIC") and self.verb != "find")
        is_named = following in ("DEFINED", "SATISFY") or (following in ("LET", "COMMA") and is_introduced)
        if noun.kind == "LETTER" and (self.role in ("for", "all", "let") or following in ("LET", "FIND")):
            return True
        return is_named and bool(sequence_named(noun.source))

    def fact(self, fact: Any) -> None:
        if self.role == "as":
            self._tending(fact)
            self.role = ""
        else:
            if self.role == "from":
                if any(not outer_signs(one.text) for one in _leaves(fact)):
                    raise _misplaced(self.cause)
                self.role, fact = (
                    ("for", start) if (start := from_there_on(fact)) is not fact else ("let", fact)
                )
            self.run += not self.is_joined
            for one in conjuncts(fact):
                self._add(one)
        self.is_joined = False

    def _add(self, fact: Any) -> None:
        if isinstance(fact, Alias) and self.is_first and self.verb == "prove" and not self.role:
            if fact.is_loose:
                raise OutsideError(
                    "that a number is some term of a sequence is outside the class: say which term"
                )
            fact = fact.equation
        role, word = (self.role or "let", "hint") if self.is_hint else (self.role, self.cause.words)
        self.items.append(Item(role, self.verb, self.is_first, self.run, fact, self.sentence, role and word))
        self.is_first = False

    def _tending(self, fact: Any) -> None:
        """The words "as n → ∞" make a limit of the formula before them, unless the text has one already."""
        if not re.fullmatch(r"(?i)[a-z]\s*→\s*\+?\s*(inf(inity)?|oo)", getattr(fact, "text", "")):
            raise _misplaced(self.cause)
        others = (one for e in self.events if e is not fact for one in _leaves(getattr(e, "source", e)))
        if not any(re.search("(?i)→|lim(?!it$)", one.text) for one in others):
            last = self.items[-1].fact if self.items else None
            if not isinstance(last, Source) or outer_signs(last.text):
                raise _misplaced(self.cause)
            self.items[-1] = self.items[-1]._replace(fact=filled("lim({1}) ({0})", last, fact))


def _misplaced(word: Token) -> InputError:
    advice = "or words stand inside a formula: say it in signs"
    return word.source.error(0, f"unknown word {quoted(word.source.text)} here, {advice}")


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
    done = list[Item]()
    for item in items:
        facts = [item.fact] if isinstance(item.fact, Stated) else conjuncts(_claim(item.fact, parser))
        for i, one in enumerate(part for fact in facts for part in _first_terms(fact)):
            done.append(item._replace(is_first=item.is_first and not i, fact=one, place=len(done)))
    parser.lexer.check_guesses()
    return done


def _first_terms(fact: Claim | Stated) -> list[Claim | Stated]:
    """A chain such as x(1) = y(1) = 3 gives a first term to each of its sequences."""
    if isinstance(fact, Relation) and fact.is_equation and not holds(fact.sides[-1], "call"):
        terms = [relation(side, "=", fact.sides[-1]) for side in fact.sides[:-1]]
        if len(symbols := set(map(given_by, terms))) > 1 and not symbols & {"", "F", "L"}:
            return list(terms)
    return [fact]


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
        if not lexer.at(*MODULI):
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
