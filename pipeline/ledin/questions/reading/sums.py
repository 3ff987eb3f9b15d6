"""The many ways to write a sum, and where the body of one without brackets ends."""

from __future__ import annotations

import re
from itertools import pairwise
from typing import NamedTuple, Protocol

from ledin.errors import InputError
from ledin.formulas.tree import (
    INFINITY,
    ONE,
    Expression,
    Factor,
    alone,
    as_term,
    is_a_letter,
    letters_of,
    multiplied,
    negated,
    number,
    substituted,
    summed,
    ungrouped,
    variable,
)
from ledin.questions.reading.lexer import BRACKETS, Lexer

_FOLLOWS = alone(Factor("dots"))  # as an upper limit: the letter follows from the others


class Reader(Protocol):
    lexer: Lexer

    def within(self) -> Expression: ...
    def script(self) -> Expression: ...


class Limits(NamedTuple):
    """Both are empty for a limit at infinity, whose letter may be left out."""

    letter: str
    low: Expression
    high: Expression


class OpenSum(NamedTuple):
    """A sum whose body may yet take in the terms after it. The outermost limits come first."""

    limits: list[Limits]
    body: Piece


class Piece(NamedTuple):
    """A term: ± value, times an open sum if there is one."""

    negative: bool
    value: Expression
    open: OpenSum | None = None


def closed(pieces: list[Piece]) -> Expression:
    """The terms together. The body of a sum runs to the last term that mentions its letter."""
    if len(pieces) == 1 and not (pieces[0].open or pieces[0].negative):
        return ungrouped(pieces[0].value) if len(pieces[0].value) == 1 else pieces[0].value
    terms, place = [], 0
    while place < len(pieces):
        negative, value, opened = pieces[place]
        place += 1
        if opened:
            bound = _bound_letters(opened)
            bound |= _free_letters(opened.body) if "" in bound else set()
            later = (i + 1 for i in range(place, len(pieces)) if bound & _free_letters(pieces[i]))
            stop = max(later, default=place)
            total = nested(opened.limits, closed([opened.body, *pieces[place:stop]]))
            value, place = multiplied(value, total) if value else total, stop
        terms.append(as_term(negated(value) if negative else value))
    return ungrouped(tuple(terms))


def nested(limits: list[Limits], body: Expression) -> Expression:
    for letter, low, high in reversed(limits):
        if not low:
            body = limit_of(body, letter)
        else:
            body = (
                substituted(body, {letter: low})
                if high == _FOLLOWS
                else summed(letter, low, _whole(high), body)
            )
    return body


def read_sum(reader: Reader) -> Expression | list[Limits]:
    """A whole sum if its brackets hold its body, and else its limits."""
    lexer = reader.lexer
    lexer.take()
    high = reader.script() if lexer.accept("^") else None
    is_subscript = lexer.accept("_")
    closer = BRACKETS.get(lexer.accept(*BRACKETS))
    if not closer and lexer.next.kind != "letter":
        raise lexer.expected("the limits of the sum, as in sum(k=1..n)")
    first = reader.within()
    if closer and not is_subscript and lexer.accept(","):
        return nested(_limits_after_the_body(reader, closer), first)
    limits = _header(reader, first, bare=not closer)
    if closer and not limits[0].high and not is_subscript and lexer.accept(","):  # sum(k=1,n,body)
        limits = [limits[0]._replace(high=reader.within())]
    while closer and lexer.accept(",", ";"):
        first = reader.within()
        if lexer.at(closer) and not is_subscript and limits[-1].high:
            lexer.take()
            return nested(limits, first)
        limits += _header(reader, first)
    if closer:
        lexer.expect(closer)
    if limits[-1].high and (high or lexer.at("^")):
        if limits[-1].high != INFINITY:
            raise lexer.error("this sum has two upper limits")
        limits[-1] = limits[-1]._replace(high=())
    if not limits[-1].high:
        if not high and not lexer.accept("^"):
            raise lexer.expected("the upper limit of the sum")
        limits[-1] = limits[-1]._replace(high=high or reader.script())
    if not all(one.high for one in limits):
        raise lexer.error("each letter of the sum needs an upper limit")
    return limits


def read_limit(reader: Reader) -> Expression | list[Limits]:
    """lim(n->inf) …, lim_{n→∞} … or Limit[…, n -> Infinity]."""
    lexer = reader.lexer
    lexer.take()
    lexer.accept("_")
    rest = lexer.text[lexer.end : lexer.end + 2000]
    if head := re.match(r"\s*([({])?\s*([A-Za-z])\s*→\s*\+?\s*(?i:infinity|inf|oo)\s*(?(1)[)}])", rest):
        end = lexer.end + len(head[0].rstrip())
        while lexer.next.start < end:
            lexer.take()
        return [Limits(head[2], (), ())]
    if not re.match(r"(?i)\s*[(\[].*,\s*[a-z]\s*(?:[→=,]\s*(?:infinity|inf|oo)\s*)?[)\]]", rest):
        return [Limits("", (), ())]
    closer, body = BRACKETS[lexer.take().text], reader.within()
    lexer.expect(",")
    letter = _letter(lexer, reader.within())
    if lexer.accept("→", "=", ","):
        lexer.expect("inf")
    lexer.expect(closer)
    return limit_of(body, letter)


def limit_of(body: Expression, letter: str = "") -> Expression:
    if not letter and len(letters_of(body)) != 1:
        raise InputError("say which letter tends to infinity, as in lim(n->inf) F(n+1)/F(n)")
    return alone(Factor("limit", letter or min(letters_of(body)), body))


def _limits_after_the_body(reader: Reader, closer: str) -> list[Limits]:
    lexer, limits = reader.lexer, []
    while True:
        inner = BRACKETS.get(lexer.accept(*BRACKETS))
        first = reader.within()
        if lexer.at("="):
            limits += _header(reader, first)
            if not limits[-1].high:
                raise lexer.expected("'..' and the upper limit")
        else:
            letter = _letter(lexer, first)
            lexer.expect(",")
            low = reader.within()
            if inner == "}" and lexer.at(inner):  # Mathematica's {k, n}
                limits.append(Limits(letter, ONE, low))
            else:
                lexer.expect(",")
                limits.append(Limits(letter, low, reader.within()))
        if inner:
            lexer.expect(inner)
        if not lexer.accept(","):
            lexer.expect(closer)
            return limits if inner == "}" else limits[::-1]  # SymPy names the innermost first


def _header(reader: Reader, first: Expression, bare: bool = False) -> list[Limits]:
    """k=1..n, k>=0 or 1<=i<j<=n. An upper limit that is still to come is left empty."""
    lexer = reader.lexer
    read = reader.script if bare else reader.within
    if len(first) > 1 and not bare and lexer.accept("="):
        return _adding_up(lexer, first, read())
    if lexer.at("="):
        letter = _letter(lexer, first)
        lexer.take()
        low = read()
        if lexer.text[lexer.next.start :].replace(" ", "").startswith(",…"):
            lexer.take()
        if not lexer.accept("..", "…", "to"):
            return [Limits(letter, low, ())]
        lexer.accept(",")
        high = read()
        if bare and lexer.touches and lexer.next.kind != "end":
            raise lexer.error("put the limits in brackets, as in sum(k=1..n+1)")
        return [Limits(letter, low, high)]
    if lexer.at("≥", ">"):
        letter = _letter(lexer, first)
        is_strict = lexer.take().text == ">"
        return [Limits(letter, _moved(read(), is_strict), INFINITY)]
    members, strict = [first], []
    while lexer.at("≤", "<"):
        strict.append(lexer.take().text == "<")
        members.append(reader.within())
    if len(members) < 3:
        raise lexer.expected("limits such as k=1..n, k>=0 or 1<=k<=n")
    low = _moved(first, strict[0])
    inward = list(zip(pairwise(members[1:]), strict[1:], strict=True))[::-1]
    return [Limits(_letter(lexer, letter), low, _moved(high, -gap)) for (letter, high), gap in inward]


def _adding_up(lexer: Lexer, letters: Expression, rest: Expression) -> list[Limits]:
    """i + j = n, where each is 0 or more."""
    *free, last = names = [_letter(lexer, (term,)) for term in letters]
    if len(set(names)) < len(names) or letters_of(rest) & set(names):
        raise lexer.error("expected different letters, as in i+j=n, before this")
    limits = []
    for name in free:
        limits.append(Limits(name, number(0), rest))
        rest += negated(variable(name))
    return [*limits, Limits(last, rest, _FOLLOWS)]


def _letter(lexer: Lexer, e: Expression) -> str:
    if not is_a_letter(e):
        raise lexer.error("expected the one letter that the sum runs over, before this")
    return e[0].factors[0].text


def _moved(limit: Expression, by: int) -> Expression:
    """For a strict inequality. Below n/2 is up to −floor(−n/2) − 1."""
    if not by or limit == INFINITY:
        return limit
    if _is_fractional(limit):
        limit = _whole(limit) if by > 0 else negated(_whole(negated(limit)))
    return (
        number(limit[0].coefficient + by) if len(limit) == 1 and not limit[0].factors else limit + number(by)
    )


def _whole(high: Expression) -> Expression:
    """An upper limit such as n/2 means its floor."""
    return alone(Factor("floor", inner=high)) if _is_fractional(high) else high


def _is_fractional(e: Expression) -> bool:
    return any(
        term.denominator
        or any(f.kind == "fraction" or (f.kind == "group" and _is_fractional(f.inner)) for f in term.factors)
        for term in e
    )


def _bound_letters(opened: OpenSum) -> set[str]:
    inner = _bound_letters(opened.body.open) if opened.body.open else set()
    return inner | {limits.letter for limits in opened.limits}


def _free_letters(piece: Piece) -> frozenset[str]:
    return letters_of(closed([piece]) if piece.open else piece.value)
