"""A text as a run of clauses: relations, joined by logic, each with the words that introduced it."""

import re
from typing import Literal, NamedTuple

from ledin.errors import LimitError
from ledin.language.claims import Claim, Logic, Relation, Sign, Stated, relation
from ledin.language.reading.lexer import Lexer
from ledin.language.reading.parser import Parser
from ledin.language.reading.sums import limit_of
from ledin.language.tree import Expression, function, is_function, letters_of, number, variable

MAX_CLAUSES = 150

_SIGNS: dict[str, Sign] = {"=": "=", "≡": "=", "≠": "!=", "<": "<", "≤": "<=", ">": ">", "≥": ">="}
_DIVIDES = ("|", "∣", "∤", "⋮", "⋰")
_MARKS = {"⊢": "prove", "then": "prove", "⊣": "find", "≔": "let", "§": "for"}
_SEPARATORS = (",", ";", "and", *_MARKS)
_LETTERS = re.compile(r"\s*([A-Za-z](?:\s*(?:,|and\b)\s*[A-Za-z])*)\s*(?=([≥>≤<∈])|[,;§⊢≔]|$)")
_BRACKETED = re.compile(r"\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)")
_MAX_DEPTH = 20
_MIXED = "an inequality in one chain with a congruence has two readings"


class Clause(NamedTuple):
    role: str  # prove, find, let or for, if such a word stands right before it
    claim: Claim | Stated
    start: int = 0  # of its run: clauses that "and" joins have the same
    is_after_a_comma: bool = False  # as in "A, and B"


def read_clauses(lexer: Lexer) -> list[Clause]:
    reader, clauses = _Reader(lexer), list[Clause]()
    role = reader.marks("")
    while not clauses or lexer.next.kind != "end":
        goes_on = bool(clauses and not role and re.search(r"\band\s*$", lexer.text[: lexer.next.start][-9:]))
        start = clauses[-1].start if goes_on else lexer.next.start
        found = reader.ranges(role, is_first=not clauses)
        clauses += [Clause("for", claim, start) for claim in found or ()]
        if found is None:
            clauses += [
                Clause(role * (not i or role == "for"), claim, start, goes_on)
                for i, claim in enumerate(conjuncts(reader.claim()))
            ]
        if len(clauses) > MAX_CLAUSES:
            raise LimitError(f"the text is past the limit of {MAX_CLAUSES} clauses")
        if lexer.next.kind != "end" and not lexer.at(*_SEPARATORS, "if"):
            raise lexer.expected("an operator or the end")
        role = reader.marks(role if role == "prove" and found is not None else "")
    lexer.check_guesses()
    return clauses


def conjuncts(claim: Claim) -> list[Claim]:
    is_both = isinstance(claim, Logic) and claim.word == "and"
    return conjuncts(claim[1]) + conjuncts(claim[2]) if is_both else [claim]  # type: ignore[arg-type]


class _Reader:
    def __init__(self, lexer: Lexer) -> None:
        self.lexer, self.parser, self.depth = lexer, Parser(lexer), 0

    def marks(self, role: str) -> str:
        """An "if" with no "then" to follow starts a condition."""
        lexer = self.lexer
        while lexer.at(*_SEPARATORS) or (lexer.at("if") and not self._has_then()):
            mark = lexer.take().text
            role = "for" if mark == "if" else _MARKS.get(mark, role)
        return role

    def _has_then(self) -> bool:
        """And whether no definition stands between the two."""
        return bool(
            re.match(
                r"if\b(?:(?![_(\[]\{?\d+[)\]}]?\s*=)[^;⊢⊣≔§])*\bthen\b",
                self.lexer.text[self.lexer.next.start :],
            )
        )

    def ranges(self, role: str, is_first: bool) -> list[Claim | Stated] | None:
        """For bare letters: "m, n > 0", "n ∈ ℤ", or "for all n", which states no range."""
        lexer = self.lexer
        if not (match := _LETTERS.match(lexer.text, lexer.next.start)) or lexer.next.kind != "letter":
            return None
        letters = re.findall(r"\b[A-Za-z]\b", match[1])
        if match[2] != "∈" and (not letters[1:] if match[2] else role != "for" and is_first):
            return None
        while lexer.next.start < match.end(1):
            lexer.take()
        if lexer.accept("∈"):
            if not (numbers := lexer.accept("ℤ", "ℕ")):
                raise lexer.expected("ℤ or ℕ")
            return [
                Stated(integers=frozenset(letters)) if numbers == "ℤ" else Stated(naturals=frozenset(letters))
            ]
        if not match[2]:
            return []
        sign, bound = _SIGNS[lexer.take().text], self.parser.terms()
        return [relation(variable(name), sign, bound) for name in letters]

    def claim(self) -> Claim:
        lexer = self.lexer
        self._deeper()
        if lexer.accept("if"):
            condition = self._joined("or")
            lexer.accept(",")
            lexer.expect("then")
            return Logic("if", condition, self.claim())
        left = self._joined("or")
        if word := lexer.accept("iff", "implies"):
            return Logic("iff" if word == "iff" else "if", left, self._joined("or"))
        return left

    def _deeper(self) -> None:
        self.depth += 1
        if self.depth > MAX_CLAUSES + _MAX_DEPTH:
            raise LimitError("the logic is past the limit of size")

    def _joined(self, word: Literal["and", "or"]) -> Claim:
        lexer = self.lexer
        found = self._joined("and") if word == "or" else self._relation()
        while lexer.at(word) and not re.match(
            r"\s*(?:[,;§⊢⊣≔]|[a-z]\s*(?:∈|,\s*[a-z]\s*[≥>])|$)", lexer.text[lexer.next.end :]
        ):
            lexer.take()
            self._deeper()
            right = self._joined("and") if word == "or" else self._relation()
            if (
                isinstance(found, Relation)
                and isinstance(right, Relation)
                and not found.signs + right.signs
                and lexer.accept("⊥")
            ):
                found = _coprime(found.sides[0], right.sides[0])
            else:
                found = Logic(word, found, right)
        return found

    def _relation(self) -> Claim:
        lexer, parser = self.lexer, self.parser
        bracket = _BRACKETED.match(lexer.text, lexer.next.start)
        if bracket and re.search(r"\b(?:and|or|iff?|implies)\b", bracket[0]):
            lexer.take()
            inside = self.claim()
            lexer.expect(")")
            return inside
        first = parser.expression()
        if sign := lexer.accept(*_DIVIDES):
            other = parser.terms()
            divisor, multiple = (other, first) if sign in "⋮⋰" else (first, other)
            return (
                relation(multiple, "!=", number(0), divisor)
                if sign in "∤⋰"
                else relation(divisor, "|", multiple)
            )
        if lexer.accept("→"):
            return relation(limit_of(first), "=", parser.expression())
        if lexer.at("⊥") and re.match(r"\s*[\w(\\]", lexer.text[lexer.next.end :]):
            lexer.take()
            return _coprime(first, parser.terms())
        return self._chain(first)

    def _chain(self, first: Expression) -> Claim:
        lexer, parser = self.lexer, self.parser
        sides, signs, typed = [first], list[Sign](), list[str]()
        while sign := lexer.accept(*_SIGNS):
            typed.append(sign)
            signs.append(_SIGNS[sign])
            sides.append(parser.terms())
            is_congruence = set(signs) <= {"=", "!="} and (lexer.at("≀") or not is_function(first, "mod"))
            is_congruence = is_congruence and not lexer.at_percent
            if modulus := parser.modulus():
                if "≡" in typed and not is_function(first, "mod"):
                    return self._congruence(Relation(tuple(sides), tuple(signs), modulus), typed.index("≡"))
                if is_congruence and not lexer.at(*_SIGNS):
                    return Relation(tuple(sides), tuple(signs), modulus)
                sides[-1] = function("mod", sides[-1], modulus)
        return Relation(tuple(sides), tuple(signs))

    def _congruence(self, chain: Relation, place: int) -> Claim:
        """Its first ≡ is at this place. The signs before that are exact, as in "n > 2 is even"."""
        lexer, (sides, signs, modulus) = self.lexer, chain
        exact, subject = Relation(sides[: place + 1], signs[:place]), sides[place]
        if not set(exact.signs) <= {"="}:
            subject, *others = [side for side in exact.sides if letters_of(side)] or [subject]
            if others:
                raise lexer.error(f"{_MIXED}: say which side is meant, and join the two with and")
        if not set(signs[place:]) <= {"=", "!="}:
            raise lexer.error(f"{_MIXED}: join the two with and")
        found: Claim = Relation((subject, *sides[place + 1 :]), signs[place:], modulus)
        found = Logic("and", exact, found) if place else found
        if lexer.at("≡"):  # as in A ≡ B (mod m) ≡ C (mod m)
            self._deeper()
            return Logic("and", found, self._chain(sides[-1]))
        if lexer.at("<", "≤", ">", "≥") and not letters_of(sides[-1]):  # as in "n is even > 2"
            self._deeper()
            return Logic("and", found, self._chain(subject))
        return found


def _coprime(a: Expression, b: Expression) -> Relation:
    return relation(function("gcd", a, b), "=", number(1))
