"""Tokens, taken one at a time, as the parser sometimes wants only a first character.

A run of letters is a product of letters, unless it ends in a known word. Guesses that could be wrong are
noted, and refused at the end if the rest of the text does not bear them out.
"""

import re
from collections.abc import Callable, Iterator
from typing import Literal, NamedTuple, TypeAlias

from ledin.errors import InputError, quoted
from ledin.questions.reading.source import Source

Names: TypeAlias = Callable[[str], str | None]  # from a typed name to the symbol of its sequence

_WORDS = {
    **dict.fromkeys(("sum", "add", "summation"), "sum"),
    **dict.fromkeys(("binomial", "binom", "choose", "comb"), "binomial"),
    **dict.fromkeys(("inf", "infinity", "oo"), "inf"),
    **dict.fromkeys(("ceil", "ceiling"), "ceil"),
    **dict.fromkeys(("lim", "limit"), "lim"),
    **{
        word: word
        for word in ("floor", "pi", "to", "phi", "psi", "alpha", "beta", "goldenratio", "rootsum", "root")
    },
    **{word: word for word in ("mod", "delta", "pow")},
}
MODULUS_SIGNS = ("(mod", r"\pmod")
MODULI = ("mod", *MODULUS_SIGNS)
BRACKETS = {"(": ")", "[": "]", "{": "}"}
FUNCTIONS = (
    "sqrt",
    "factorial",
    "sin",
    "cos",
    "tan",
    "log",
    "ln",
    "exp",
    "abs",
    "gcd",
    "lcm",
    "round",
    "arccos",
)
_TOKEN = re.compile(
    r"(?P<number>[0-9]+(?:\.[0-9]+)?(?:e[0-9]{1,3}(?![0-9]))?)|(?P<letter>[A-Za-z](?![A-Za-z0-9]))"
    r"|(?P<run>[A-Za-z]{1,70})|(?P<modulus>\(\s*mod\b)|(?P<sign>\\[A-Za-z]+|\.\.|\S)"
)
_RUN = re.compile("[A-Za-z]+")
_NAME = re.compile(r"[A-Za-z]{2,30}(?:[-_ ][A-Za-z]{2,30}){1,3}")
_WITH_DIGITS = re.compile("[A-Za-z][A-Za-z0-9]{0,70}")
INDEX = re.compile(r"\s*(?:[_(\[]|\^\s*(?:[0-9]+|[a-z]|\{[^{}]*\}|\(\w\))\s*_|\^\s*(?:[0-9]+|\{[0-9]+\})\()")


def is_known(word: str) -> bool:
    return word.lower() in _WORDS or word.lower() in FUNCTIONS


class Token(NamedTuple):
    kind: Literal["number", "letter", "sequence", "word", "sign", "end"]
    text: str
    start: int
    end: int


class Lexer:
    def __init__(self, source: Source, names: Names) -> None:
        self.source, self.text, self.names = source, source.text, names
        self.skip_to(0)
        self._runs: list[list[Token]] = []  # of letters with nothing between them
        self._applied: list[Token] = []  # letters with a bracket right after them
        self._sequences: list[Token] = []

    def take(self) -> Token:
        token = self.next
        self.skip_to(token.end)
        if token.kind == "letter":
            if not self._runs or self._runs[-1][-1].end != token.start:
                self._runs.append([])
            self._runs[-1].append(token)
        elif token.kind == "sequence":
            self._sequences.append(token)
        return token

    def take_character(self) -> str:
        """One letter or digit, as TeX takes an argument."""
        start = self.next.start
        self.skip_to(start + 1)
        self._runs.append([Token("letter", self.text[start], start, -1)])
        return self.text[start]

    def skip_to(self, position: int) -> None:
        self.end = position  # of the last token taken
        self.next = token = self._token(position)
        self.sign = token.text if token.kind in ("sign", "word") else ""  # the next token, if it is one

    def letters(self) -> Iterator[Token]:
        """Every token that is a letter. It takes the whole text."""
        for match in _TOKEN.finditer(self.text):
            if match.lastgroup in ("letter", "run"):
                while self.end < match.end():
                    token = self._token(max(self.end, match.start()))
                    self.end = token.end
                    if token.kind == "letter":
                        yield token

    def at(self, *texts: str) -> bool:
        return self.sign in texts

    def accept(self, *texts: str) -> str:
        return self.take().text if self.sign in texts else ""

    def expect(self, text: str) -> None:
        if not self.accept(text):
            raise self.expected(repr(text))

    @property
    def at_percent(self) -> bool:
        """Whether a mod follows that was typed as %, which in a program binds as tightly as *."""
        return self.sign == "mod" and self.source.typed[self.source.places[self.next.start]] == "%"

    @property
    def touches(self) -> bool:
        """Whether no space stands before the next token."""
        return self.next.start == self.end

    def expected(self, what: str) -> InputError:
        token = self.next
        found = "the end" if token.kind == "end" else quoted(self.text[token.start : token.end])
        found = "the end" if found == "';'" else found
        return self.error(f"expected {what}, but found {found}")

    def error(self, message: str, position: int | None = None) -> InputError:
        return self.source.error(self.next.start if position is None else position, message)

    def forget(self, letter: Token) -> None:
        """It was no letter after all."""
        self._runs[-1].remove(letter)
        self._runs = [run for run in self._runs if run]

    def note_applied(self, letter: Token) -> None:
        self._applied.append(letter)

    def check_guesses(self, known: str = "") -> None:
        """`known` holds letters that need no other mention."""
        applied = {token.start for token in self._applied}
        apart = {run[0].text for run in self._runs if len(run) == 1 and run[0].start not in applied}
        for run in self._runs:
            word = "".join(token.text for token in run)
            if len(word) > 1 and not set(word) <= apart | set(known + "abpqxy"):
                advice = (
                    f"write {word[0]}({word[1:]}) for a term of a sequence"
                    if self.names(word[0]) and len(word) < 3
                    else "define a sequence with --let"
                )
                raise self.error(
                    f"unknown name {quoted(word)}: {advice}, or put * between letters", run[0].start
                )
        apart |= {token.text for run in self._runs for token in run if token.start not in applied}
        for token in self._applied:
            if token.text not in apart and token.text not in known:
                name = token.text
                readings = f"write {name}*(...) for a product, or define the sequence {name} with --let"
                raise self.error(f"{name}(...) has two readings: {readings}", token.start)
        for token in self._sequences:
            for name in {token.text, self.names(token.text) or ""} & (apart | set(known)):
                readings = f"write {name}*(...) for a product, or rename the letter if it is the sequence"
                raise self.error(f"{name} is a letter and also a sequence here: {readings}", token.start)

    def _token(self, position: int) -> Token:
        if not (run := _TOKEN.search(self.text, position)):
            return Token("end", "", len(self.text), len(self.text))
        kind, (start, end) = run.lastgroup, run.span()
        if kind in ("sign", "number"):
            return Token("sign" if kind == "sign" else "number", run[0], start, end)
        if kind == "letter":  # by itself, so it starts no longer name
            is_a_term = INDEX.match(self.text, end) and self.names(run[0])
            return Token("sequence" if is_a_term else "letter", run[0], start, end)
        if kind == "modulus":
            return Token("sign", "(mod", start, end)
        word = run[0].lower()
        for name in self._possible_names(run):
            if INDEX.match(self.text, start + len(name)) and self.names(name):
                return Token("sequence", name, start, start + len(name))
        ends_a_name = len(word) < 4 and word != "sum" and self.text[start - 1 : start].isalpha()  # as in Foo
        if is_known(word) and not ends_a_name:
            return Token("word", _WORDS.get(word, word), start, end)
        if number := re.match("A[0-9]{6,7}", self.text[start : start + 8]):
            cause = (
                "needs an index" if self.names(number[0]) else "is not in the catalog: define it with --let"
            )
            raise self.error(f"the sequence {number[0]} {cause}", start)
        return Token("letter", run[0][0], start, start + 1)

    def _possible_names(self, run: re.Match[str]) -> list[str]:
        """The longest first."""
        several, with_digits = (pattern.match(self.text, run.start()) for pattern in (_NAME, _WITH_DIGITS))
        phrase = several[0] if several else ""
        ends = [match.end() for match in _RUN.finditer(phrase)][:0:-1]
        return [*(phrase[:end] for end in ends), *([with_digits[0]] if with_digits else []), run[0]]
