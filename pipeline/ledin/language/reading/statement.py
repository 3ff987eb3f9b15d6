"""A whole text: one expression or a chain of equal ones, and the range that it is stated for."""

import re
from dataclasses import dataclass

from ledin.language.reading.lexer import Lexer, Names
from ledin.language.reading.parser import Parser
from ledin.language.reading.source import cleaned
from ledin.language.tree import Expression, negated, number

_RELATIONS = ("≥", ">", "≤", "<")
_ONLY_LETTERS = re.compile(r"\s*[A-Za-z](\s*,\s*[A-Za-z])*\s*(?=[,:§]|$)(?!,\s*[A-Za-z]\s*[,≥>≤<∈])")


@dataclass(frozen=True)
class Statement:
    sides: tuple[Expression, ...]
    bounds: tuple[Expression, ...] = ()  # each is stated to be 0 or more
    all_integers: bool = False  # whether some letter is stated to be any integer


def read_statement(text: str, names: Names) -> Statement:
    lexer = Lexer(cleaned(text), names)
    parser, bounds = Parser(lexer), list[Expression]()
    all_integers = False
    while lexer.accept("§"):
        all_integers |= read_range(parser, bounds)
        lexer.accept(",", ":", ";")
    sides = read_chain(parser)
    while lexer.accept(",", ";", "§", "and"):
        while lexer.accept("§"):
            pass
        is_bracketed = lexer.accept("(")
        all_integers |= read_range(parser, bounds)
        while is_bracketed and lexer.accept(",", "and"):
            all_integers |= read_range(parser, bounds)
        if is_bracketed:
            lexer.expect(")")
    if lexer.next.kind != "end":
        raise lexer.expected("an operator or the end")
    lexer.check_guesses()
    return Statement(sides, tuple(bounds), all_integers)


def read_chain(parser: Parser) -> tuple[Expression, ...]:
    sides = [parser.expression()]
    while parser.lexer.accept("="):
        sides.append(parser.expression())
    return tuple(sides)


def read_range(parser: Parser, bounds: list[Expression]) -> bool:
    """n >= 1, m, n > 0 or 0 <= r <= n. Returns whether it names all the integers."""
    lexer = parser.lexer
    if bare := _ONLY_LETTERS.match(lexer.text, lexer.end):  # "for all n" states no range
        while lexer.next.start < bare.end():
            lexer.take()
        return False
    left = [parser.expression()]
    while lexer.accept(","):
        left.append(parser.expression())
    if lexer.accept("∈"):
        if not (numbers := lexer.accept("ℤ", "ℕ")):  # ℕ may start at 0 or at 1, so it states no range
            raise lexer.expected("ℤ or ℕ")
        return numbers == "ℤ"
    if not lexer.at(*_RELATIONS):
        raise lexer.expected("a range such as n >= 1")
    while sign := lexer.accept(*_RELATIONS):
        right = parser.expression()
        for member in left:
            larger, smaller = (member, right) if sign in "≥>" else (right, member)
            bounds.append(larger + negated(smaller) + (number(-1) if sign in "<>" else ()))
        left = [right]
    return False
