"""What each rule of sentence.lark means. A noun is a formula as text, and a fact is a tree of relations.

A method gets the meanings of its rule's parts. It returns None if they make no sense together, and a list if
they have several meanings.
"""

import re
from dataclasses import replace
from functools import reduce
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

from ledin.errors import OutsideError
from ledin.questions.language.claims import Stated
from ledin.questions.language.sequences import Scope
from ledin.questions.reading.source import Source, filled
from ledin.questions.reading.tokens import Token, outer_signs


class Joined(NamedTuple):
    word: str  # and, or, iff or if
    left: "Fact"
    right: "Fact"


class Alias(NamedTuple):
    """As in "let u_n be the nth Fibonacci number". Where that is asked and not said, it is the equation."""

    letter: str
    symbol: str
    equation: Source
    is_loose: bool  # as in "a_n is a Fibonacci number", which claims no equation


Fact: TypeAlias = Source | Stated | Alias | Joined
_NAMED = re.compile(
    r"[({\s]*([A-Za-z]+?)\s*(?:_\s*[({]?\s*[a-zN]\s*[)}]?|[(\[]\s*[a-zN]\s*[)\]]|[ .]?[nk])?[)}\s]*(?:_.*)?"
)
_MEMBER = re.compile(r"(?s)(.*?)\s*(?:∈|\bin\b)\s*([ZNℤℕ])\s*(?:[_^]?\s*\{?\s*([+*]|[≥>]\s*\d+|0)\s*\}?)?")
_START = re.compile(r"([a-z])\s*=\s*(-?\d+)")


def sequence_named(term: Source) -> str:
    """The a of a_n, (a_n) or a(n). It is empty if the term is more than the name of a sequence."""
    match = _NAMED.fullmatch(term.text)
    return match[1] if match else ""


def from_there_on(fact: Fact) -> Fact:
    """Turns n = 1 into n ≥ 1, as after "from" or before "onwards"."""
    if not isinstance(fact, Source) or not _START.fullmatch(fact.text):
        return fact
    return fact.edited([(fact.text.index("="), fact.text.index("=") + 1, "≥")])


def _all(facts: list[Fact]) -> Fact:
    return reduce(lambda left, right: Joined("and", left, right), facts) if facts else Stated()


def _letters(listed: Source) -> list[Source]:
    return [listed.part(*match.span()) for match in re.finditer(r"\b[A-Za-z]\b", listed.text)]


def _text(part: Token | Source) -> Source:
    return part.source if isinstance(part, Token) else part


def _of_kind(parts: tuple[Any, ...], *kinds: str) -> list[Token]:
    return [part for part in parts if isinstance(part, Token) and part.kind in kinds]


def _in_a_set(subject: Source, what: str, is_letter: bool, is_denied: bool) -> list[Fact]:
    """`what` is integer, natural, whole, real, or empty for any number."""
    names, from_zero = frozenset([subject.text.strip()]), filled("{0} ≥ 0", subject)
    if what == "real" and names <= set("ijklmn"):
        raise OutsideError(f"{subject.text} stands for an integer here, so it cannot be any real number")
    if what in ("real", ""):
        return [Stated(reals=names)] if what and is_letter else []
    if is_letter:
        said = {"natural": Stated(naturals=names), "integer": Stated(integers=names)}.get(what, Stated())
        return [said._replace(whole=names), *([from_zero] if what == "whole" else [])]
    is_whole = filled("({0}) ≠ 0 (mod 1)" if is_denied else "({0}) ≡ 0 (mod 1)", subject)
    return [is_whole, *([from_zero] if what == "natural" or (what == "whole" and not is_denied) else [])]


class Phrases:
    """`subject` is the sequence that "the terms" are of, and `first` the index of its first given term."""

    def __init__(self, subject: str, first: int, scope: Scope) -> None:
        self.subject, self.first, self.scope = subject, first, scope

    # A sentence is a tuple of its words and its items. An item is a fact, or a noun in a tuple of its own.

    def start(self, *parts: Any) -> tuple[Any, ...]:
        return tuple(
            e for part in parts for e in ([part._replace(kind="PROVE")] if isinstance(part, Token) else part)
        )

    def items(self, *parts: Any) -> tuple[Any, ...]:
        return (*parts[0], *parts[1], parts[2]) if parts[1:] else parts

    def link(self, *words: Any) -> tuple[Any, ...]:
        return tuple(one for word in words for one in ([word] if isinstance(word, Token) else word))

    def bare(self, noun: Token | Source) -> Token:
        return Token("LETTER" if _of_kind((noun,), "LETTER", "LETTERS") else "TERM", _text(noun))

    def first_word(self, word: Token, *_: Token) -> Token:
        return word._replace(kind="TOPIC") if word.kind == "ORDINAL" else word

    def topic(self, word: Token, *_: Token) -> Token:
        return word._replace(kind="TOPIC")

    def defined(self, *words: Token) -> Token:
        return words[-1]

    def introduced(self, word: Token, *_: Token) -> Token:
        return word._replace(kind="DEFINED")

    def when_is(self, word: Token, _: Token) -> Token | None:
        return word._replace(kind="FIND") if word.source.text.lower() == "when" else None

    def which(self, word: Token, *parts: Any) -> tuple[Any, ...]:
        declared = [part for part in parts if not isinstance(part, Token)]
        return (
            *(one for fact in declared for one in (word._replace(kind="FOR"), fact)),
            word._replace(kind="FIND"),
        )

    # Facts

    def joined(self, left: Fact, word: Token, right: Fact) -> Fact:
        return Joined("if" if word.kind == "IMPLIES" else word.kind.lower(), left, right)

    def bracketed(self, _: Token, fact: Fact, __: Token) -> Fact:
        return fact

    def implication(self, *parts: Any) -> Fact:
        return Joined("if", parts[2], parts[-2])

    def relation(self, token: Token | Source) -> Fact:
        """A bound on several letters, as in m, n > 0, is one on each. So is n ∈ ℕ."""
        source = _text(token)
        listed = re.match(r"[A-Za-z](?:\s*(?:,|,?\s*and\b)\s*[A-Za-z])*(?=\s*(?:[≥>≤<∈]|in\b))", source.text)
        letters = _letters(source.part(0, listed.end())) if listed else []
        if not listed or not (member := _MEMBER.fullmatch(source.text)):
            return (
                _all([filled("{0}{1}", one, source.part(listed.end())) for one in letters])
                if listed
                else source
            )
        names, suffix = frozenset(one.text for one in letters), member[3]
        if not suffix:
            return Stated(integers=names) if member[2] in "Zℤ" else Stated(naturals=names)
        bound = {"+": "> 0", "*": "> 0", "0": "≥ 0"}.get(suffix, suffix)
        return _all([Stated(whole=names), *(filled("{0} " + bound, one) for one in letters)])

    def declaration(self, *parts: Any) -> Fact | None:
        """As in "positive integers m, n" or "even n > 2". A noun without a letter is about n."""
        named = _of_kind(parts, "LETTER", "LETTERS", "RELATION")
        if not named and all(token.value[1:] for token in _of_kind(parts, "QUALITY")):
            return None
        facts = [self.relation(named[0])] if named and named[0].kind == "RELATION" else []
        bounded = (
            re.match(r"[A-Za-z](?:\s*(?:,|and)\s*[A-Za-z])*(?=\s*[≥>≤<∈≠])|.*", named[0].source.text)
            if named
            else None
        )
        letters = (
            _letters(named[0].source.part(*bounded.span())) if bounded else [filled("n", parts[0].source)]
        )
        if facts and not re.fullmatch(r"[\w\s,≥>≤<≠∈ℤℕ+-]+", named[0].source.text):
            return None
        predicate = tuple(part for part in parts if part not in named)
        return _all([*(self._said_of(one, predicate, False) for one in letters), *facts])

    def predicate(self, *parts: Any) -> tuple[Any, ...]:
        return parts

    def pair(self, left: Any, _: Token, right: Any) -> tuple[Source, Source]:
        return _text(left), _text(right)

    def said(self, subject: Any, *parts: Any) -> Fact | None:
        """What is said of a relation, as in "n > 2 is even", is said of its side with letters, or of its
        last.
        """
        predicate, is_denied, facts = parts[-1], bool(_of_kind(parts, "NOT")), list[Fact]()
        if not _of_kind(parts, "IS") and (
            _of_kind((subject,), "RELATION") or len(_of_kind(predicate, "QUALITY")) > 1
        ):
            return None
        if _of_kind((subject,), "RELATION"):
            source, signs = subject.source, outer_signs(subject.source.text)
            sides = [source.part(a + 1, b) for a, b in pairwise([-1, *signs, len(source.text)])]
            moving = [side for side in sides if re.search("[A-Za-z]", side.text)]
            if len(moving) > 1 and any(source.text[place] != "=" for place in signs):
                raise source.error(
                    0, "what is said of an inequality has two readings: say which side is meant"
                )
            subjects, facts = [filled("{0}", (moving or sides)[-1])], [source]
        else:
            subjects = (
                _letters(subject.source)
                if _of_kind((subject,), "LETTERS")
                else [_text(subject)]
                if isinstance(subject, Token | Source)
                else list(subject)
            )
        return _all([*facts, *(self._said_of(one, predicate, is_denied) for one in subjects)])

    def said_twice(self, subject: Any, verb: Token, first: Any, word: Token, second: Any) -> Fact | None:
        left, right = (self.said(subject, verb, predicate) for predicate in (first, second))
        return left and right and self.joined(left, word, right)

    def _said_of(self, subject: Source, predicate: tuple[Any, ...], is_denied: bool) -> Fact:
        facts = list[Fact]()
        is_letter = bool(re.fullmatch(r"\s*[A-Za-z]\s*", subject.text)) and not is_denied
        for i, part in enumerate(predicate):
            if not isinstance(part, Token) or part.kind not in ("QUALITY", "COMPARE", "TAIL"):
                continue
            if part.kind == "TAIL":
                facts.append(filled("{0} {1}", subject, part.source))
            elif part.value[0] in ("integer", "natural", "whole", "real", ""):
                said = _in_a_set(subject, part.value[0], is_letter, is_denied and len(predicate) == 1)
                is_any = not (
                    is_letter and part.value[0] == "integer" and _of_kind(predicate, "COMPARE", "TAIL")
                )
                facts += said if is_any else [Stated(whole=frozenset(subject.text.strip()))]
            elif is_denied and not part.value[1:]:
                raise part.source.error(0, "a limit cannot be denied: ask for its value")
            else:
                others = predicate[i + 1] if part.kind == "COMPARE" else subject
                objects = [_text(others)] if isinstance(others, Token | Source) else others
                facts += [filled(part.value[is_denied], subject, other) for other in objects]
        if is_denied and len(facts) != 1:
            raise subject.error(0, "what is denied has two readings: say it in signs")
        return _all(facts)

    def equals(self, left: Any, *parts: Any) -> Fact | None:
        """That "L_n is the nth Lucas number" is left to `alias`."""
        term, value, is_denied = _text(left), _text(parts[-1]), _of_kind(parts, "NOT")
        member = isinstance(parts[-1], Source) and re.fullmatch(r"[A-Za-z]+\(([nkmijr])\)", value.text)
        if member and not is_denied and sequence_named(term) and member[1] in term.text[1:]:
            return None
        return filled("{0} ≠ {1}" if is_denied else "{0} = {1}", term, value)

    def differs(self, left: Any, _: Token, gap: Any, word: Token, right: Any) -> Fact | None:
        sign = {"{0} < {1}": "-", "{0} > {1}": "+"}.get(word.value[0])
        return filled("{0} = ({1})" + sign + "({2})", _text(left), _text(right), _text(gap)) if sign else None

    def glued(self, left: Any, *parts: Any) -> Source:
        return filled("{0} {1}", _text(left), _text(parts[-1]))

    def leaves(self, term: Any, _: Token, remainder: Any, __: Token, modulus: Any) -> Fact:
        parts = [_text(part) for part in (term, remainder, modulus)]
        is_plain = (
            parts[1].text.isdecimal()
            and parts[2].text.isdecimal()
            and int(parts[1].text[:99]) < int(parts[2].text[:99])
        )
        return filled("({0}) ≡ {1} (mod {2})" if is_plain else "(({0}) mod ({2})) = {1}", *parts)

    def coprime(self, subjects: Any, *words: Token) -> Fact | None:
        both = _letters(subjects.source) if isinstance(subjects, Token) else subjects
        return (
            filled(f"gcd({{0}}, {{1}}) {'≠' if _of_kind(words, 'NOT') else '='} 1", *both)
            if len(both) == 2
            else None
        )

    def alias(self, subjects: Any, *words: Token) -> Fact | None:
        terms, named = (
            [_text(subjects)] if isinstance(subjects, Token | Source) else subjects,
            _of_kind(words, "NAME"),
        )
        indices = [token.source.text for token in _of_kind(words, "ORDINAL")]
        if (
            len(terms) != len(named)
            or not all(map(sequence_named, terms))
            or not all(i in tuple("nkmijr") and i in terms[0].text[1:] for i in indices)
        ):
            return None
        return _all(
            [
                Alias(
                    sequence_named(term),
                    name.value,
                    filled(f"{{0}} = {name.value}({indices[0] if indices else 'n'})", term),
                    not indices and name.words.endswith("number"),
                )
                for term, name in zip(terms, named, strict=True)
            ]
        )

    def roots(self, *parts: Any) -> Fact | None:
        """It is understood only of α and β, which have that meaning anyway."""
        names = [_text(part).text for part in (parts[0] if not isinstance(parts[0], Token) else parts[:3:2])]
        equation = re.sub(r"[\s{}]", "", parts[-1].source.text)
        is_golden = re.fullmatch(r"([a-z])\^2(?:-\1-1=0|=\1\+1)", equation)
        return Stated() if is_golden and names in (["alpha", "beta"], ["phi", "psi"]) else None

    def onward(self, token: Token, _: Token) -> Fact:
        return from_there_on(token.source)

    def starting(self, letter: Token, _: Token, low: Any, __: Token) -> Fact:
        return filled("{0} ≥ {1}", letter.source, _text(low))

    def none(self, word: Token, of: Token, *parts: Any) -> Fact | None:
        term = self.every(word, of)
        return term and self._said_of(term, parts[-1], True)

    def up_to(self, token: Token, _: Token, high: Any) -> Fact | None:
        start = _START.fullmatch(token.source.text)
        return filled(f"{start[2]} ≤ {start[1]} ≤ {{1}}", token.source, _text(high)) if start else None

    def between(self, letter: Token, *parts: Any) -> Fact:
        return filled("{1} ≤ {0} ≤ {2}", letter.source, _text(parts[-3]), _text(parts[-1]))

    # Nouns

    def named(self, *parts: Token) -> Source:
        return parts[-1].source

    def members(self, *parts: Token) -> Token | None:
        """The sequence that they are of. Bare numbers, as in "the first n odd numbers", have none."""
        if named := _of_kind(parts, "NAME"):
            return named[0]
        if parts[0].kind == "QUALITY" and not parts[1:]:
            return parts[0] if parts[0].value[0] in ("", "integer", "natural") else None
        symbol = sequence_named(parts[-1].source) if parts[-1].kind == "TERM" else self.subject
        return Token("MEMBERS", parts[0].source, symbol) if symbol else None

    def member(self, index: Token, of: Token) -> list[Source] | None:
        """Where a text's own sequence starts at 0, its 10th term may be a(10) or a(9)."""
        if of.kind == "QUALITY":
            return None
        term = filled(of.value + "({0})", index.source)
        if of.kind == "NAME" or self.first == 1 or not index.source.text.isdecimal():
            return [term]
        counted = filled(
            f"{of.value}({int(index.source.text[:99]) - 1 + self.first})",
            index.source,
            assuming=f"{of.value}({self.first}) is the first term",
        )
        return [replace(term, assumes=("terms are counted by their index",)), counted]

    def every(self, word: Token, *parts: Token) -> Source | None:
        step = parts[0].source.text + "*" if parts[1:] else ""
        return filled(f"{parts[-1].value}({step}n)", word.source) if parts[-1].kind != "QUALITY" else None

    def neighbours(self, *parts: Token) -> tuple[Source, Source] | None:
        if parts[-1].kind == "QUALITY" or any(token.source.text != "2" for token in _of_kind(parts, "TERM")):
            return None
        return filled(parts[-1].value + "(n)", parts[-1].source), filled(
            parts[-1].value + "(n+1)", parts[-1].source
        )

    def ratio(self, *parts: Any) -> Source:
        """That of consecutive terms is the later over the earlier."""
        top, bottom = (parts[2], parts[4]) if parts[3:] else parts[2][::-1]
        return filled("({0})/({1})", _text(top), _text(bottom))

    def residues(self, name: Token, modulus: Token) -> Source:
        return filled(name.value + "(n) {0}", modulus.source)

    def pisano(self, word: Token, *parts: Token) -> Source:
        return filled(
            "fibonacci(n) {0}" if parts[-1].kind == "MODULUS" else "fibonacci(n) mod ({0})", parts[-1].source
        )

    def applied(self, word: Token, noun: Any) -> Source:
        if "pisano" in word.source.text.lower() and _text(noun).text.isdecimal():
            return self.pisano(word, noun)
        return filled(word.value, *([_text(noun)] if isinstance(noun, Token | Source) else noun))

    def raised(self, power: Token, _: Token, base: Token) -> Source:
        return filled(f"({{0}})^{power.value}", base.source)

    def digits(self, *parts: Any) -> Source | None:
        count = parts[1].source.text if len(parts) == 4 else "1"
        return (
            filled(f"({{0}}) mod {10 ** int(count)}", _text(parts[-1]))
            if count.isdecimal() and len(count) < 3
            else None
        )

    def remainder(self, _: Token, term: Any, *parts: Any) -> Source:
        return filled("({0}) mod ({1})", _text(term), _text(parts[-1]))

    def limit(self, _: Token, __: Token, noun: Any) -> Source:
        return _text(noun) if _text(noun).text.startswith("lim") else filled("lim {0}", _text(noun))

    def converging(self, noun: Any, word: Token) -> Source | None:
        """Whether a series converges is answered by its sum, and for a sequence by its limit."""
        if word.kind == "COMPARE" and "→" not in word.value[0]:
            return None
        return _text(noun) if re.search("(?i)sum|…", _text(noun).text) else self.limit(word, word, noun)

    def written_sum(self, *parts: Token) -> Source | None:
        return parts[-1].source if re.search("(?i)sum|…", parts[-1].source.text) else None

    def sum_between(
        self, _: Token, __: Token, body: Token, ___: Token, low: Token, ____: Token, high: Token
    ) -> Source:
        return filled("(sum({1}..{2}) ({0}))", body.source, low.source, high.source)

    def summands(self, *parts: Token) -> tuple[Token, ...]:
        return parts

    def sum_of_first(self, *parts: Any) -> list[Source] | None:
        """The words "the first n even Fibonacci numbers" may mean those at even indices, or the even ones."""
        words, count = (*parts[:-2], *parts[-1]), parts[-2].source
        k, powers = "j" if "k" in count.text else "k", [token.value for token in _of_kind(words, "POWERS")]
        of, indexed = _of_kind(words, "NAME", "MEMBERS"), _of_kind(words, "INDEXED")
        qualities = [token.source.text.lower() for token in _of_kind(words, "QUALITY")]
        parities = [word for word in qualities if word in ("even", "odd")]
        if (
            powers[1:]
            or len(parities + indexed) > 1
            or set(qualities) - {*parities, "positive", "natural", "integers", "numbers"}
        ):
            return None
        index = (
            indexed[0].value.format(k=k)
            if indexed
            else {"even": f"2*{k}", "odd": f"2*{k}-1"}[parities[0]]
            if parities
            else k
        )
        shift = f"{self.first - 1:+}" if of and of[0].kind == "MEMBERS" and self.first != 1 else ""
        if (shift and index != k) or (of and "positive" in qualities):
            return None
        ways = {
            f"{of[0].value}({index}{shift})" if of else f"({index})": f"the indices are {parities[0]}"
            if of and parities
            else ""
        }
        if (
            of
            and parities == ["even"]
            and of[0].value in (self.scope.resolve("fibonacci"), self.scope.resolve("lucas"))
        ):
            ways[f"{of[0].value}(3*{k})"] = "the terms are even"
        power = f"^{powers[0]}" if powers else ""
        return [
            filled(f"(sum({k}=1..{{0}}) {term}{power})", count, assuming=why) for term, why in ways.items()
        ]
