"""An expression on one line, in the spelling that dialects.toml gives for each language."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from string import Template
from typing import Any

from flint import fmpz

from ledin.caches import memoised, once
from ledin.errors import InputError
from ledin.formulas.tree import (
    Expression,
    Factor,
    Term,
    base_of,
    is_function,
    letters_of,
    only_factor,
    sides_of_a_remainder,
)

_LATEX_WORDS = {
    "\\": "backslash",
    "~": "asciitilde",
    "^": "asciicircum",
    "<": "less",
    ">": "greater",
    "|": "bar",
}
_RAISED = str.maketrans("0123456789kn+-", "⁰¹²³⁴⁵⁶⁷⁸⁹ᵏⁿ⁺⁻", "() ")
_SIGNS = {">=": "≥", "<=": "≤", "!=": "≠", "*": "·", "-": "−", "sum": "Σ", "inf": "∞", "binomial": "C"}
_SIGNS |= {"phi": "φ", "psi": "ψ", "sqrt": "√", "->": "→"}
_KEPT, _KEPT_LENGTH = 500, 200  # products, and the characters of each
_LINE = 70  # characters of the plain syntax that fit on a line of LaTeX
_OPEN = ("sum", "limit")  # these run on to the end of their term


@dataclass(eq=False, repr=False)
class Dialect:
    """One table of dialects.toml, which explains each key."""

    label: str
    program: str
    typed_program: str
    modular_program: str
    typed_function: str
    radicals: str
    with_radicals: Mapping[str, Any]
    tidy: str
    power_of_a_letter: str
    sequence: str
    fraction: str
    quotient: str
    power: str
    grouped_power: str
    exact_base: str
    times: str
    dot: str
    group: str
    open_group: str
    call: str
    symbol: str
    comment: str
    floor: str
    binomial: str
    function: str
    sum: str
    limit: str
    rootsum: str
    root: str
    functions: Mapping[str, str]
    infinity: str
    imaginary: str
    argument: str
    list: str
    matrix: str
    row: str
    between_rows: str
    complex_form: str
    complex: str
    general: str
    longest_sum: int
    longest_decimal: int
    longest_unbroken: int


@once
def dialects() -> dict[str, Dialect]:
    tables = tomllib.loads(Path(__file__).with_name("dialects.toml").read_text(encoding="utf-8"))
    whole = {"defaults": tables.pop("defaults")}
    for name, table in tables.items():
        whole[name] = whole[table.pop("extends", "defaults")] | table
    return {name: Dialect(**whole[name]) for name in tables}


PROGRAMS = tuple(name for name, dialect in dialects().items() if dialect.typed_program)
REPORT_FORMATS = ("text", "latex", "json")
FORMATS = (*REPORT_FORMATS, *PROGRAMS)
# The texts of a copy menu, each with its dialect. The pages write LaTeX with subscripts.
COPIED = {"text": "text", "latex": "subscripts"} | {name: name for name in PROGRAMS}


def dialect_name(format: str, subscripts: bool) -> str:
    if subscripts and format != "latex":
        raise InputError(f"subscripts go only with the format latex, not with {format}")
    return "subscripts" if subscripts else format


@memoised(256)
def as_text(e: Expression, symbol: str = "") -> str:
    """In the plain syntax. `symbol` is for calls that name no sequence."""
    text = printer_for("text", symbol).expression(e)
    return text[1:-1] if is_function(e, "mod") else text


def length(e: Expression) -> int:
    """In the plain syntax, without spaces."""
    return len(as_text(e).replace(" ", ""))


@memoised(16)
def printer_for(language: str, symbol: str = "") -> "Printer":
    """`symbol` is for calls that name no sequence."""
    dialect = dialects()[language]
    return Printer(dialect, {"": spelled_symbol(symbol, dialect)} if symbol else {})


@memoised(16)
def as_latex(e: Expression, subscripts: bool = False) -> str:
    text = printer_for("subscripts" if subscripts else "latex").expression(e)
    return text[1:-1] if is_function(e, "mod") else text


def pretty(text: str) -> str:
    """The plain syntax with Unicode's signs, for a title or a link.

    >>> pretty("sum(k=0..inf) k^2*(-1)^(k + 1)*F(k), x >= 1")
    'Σ(k=0..∞) k²·(−1)ᵏ⁺¹·F(k), x ≥ 1'
    """
    text = re.sub(r"\^(\d+|[kn]|\([kn\d +-]+\))", lambda match: match[1].translate(_RAISED), text)
    return re.sub(
        r"[<>!]=|->|[*-]|\b(?:sum|inf|binomial|phi|psi|sqrt)\b", lambda match: _SIGNS[match[0]], text
    )


def spelled_symbol(symbol: str, dialect: Dialect) -> str:
    """A sequence's symbol. In LaTeX, one that is not all letters is set as text."""
    if not dialect.symbol:
        return symbol
    if re.fullmatch("[A-Za-z]+", symbol):
        return symbol if len(symbol) == 1 else dialect.symbol % symbol
    return rf"\text{{{latex_text(symbol)}}}"


def latex_text(words: str) -> str:
    return "".join(
        rf"\text{_LATEX_WORDS[c]}{{}}" if c in _LATEX_WORDS else "\\" + c if c in "#$%&_{}" else c
        for c in words
    )


def enclosed_sums(e: Expression) -> Expression:
    """With brackets around each sum that would otherwise seem to run on."""
    if not [factor for term in e for factor in term.factors if factor.kind in _OPEN]:
        return e
    terms = []
    for i, term in enumerate(e):
        factors = list(term.factors)
        for j, factor in enumerate(factors):
            if factor.kind in _OPEN and (j + 1 < len(factors) or _bound(factor) & letters_of(e[i + 1 :])):
                factors[j] = Factor("group", inner=(Term(False, "", "", (factor,)),))
        terms.append(term._replace(factors=tuple(factors)))
    return tuple(terms)


def _bound(factor: Factor) -> set[str]:
    """The letters of a sum, and of those that its body ends with."""
    last = factor.inner[0].factors[-1:] if len(factor.inner) == 1 else ()
    return {factor.text}.union(*(_bound(inner) for inner in last if inner.kind in _OPEN))


def body_needs_brackets(body: Expression) -> bool:
    return len(body) > 1 or body[0].negative


@dataclass(eq=False, repr=False)
class Printer:
    """Spells trees in one dialect."""

    dialect: Dialect
    symbols: Mapping[str, str] = field(default_factory=dict)  # of sequences; any other is printed as it is
    arguments: Mapping[str, str] = field(default_factory=dict)  # what a call passes after its index
    is_exact: bool = False  # whether a power must stay exact when its exponent is negative
    _texts: dict[tuple[Factor, ...], str] = field(default_factory=dict)

    def expression(self, terms: Expression) -> str:
        run = self.dialect.longest_sum
        if 0 < run < len(terms):
            return " + ".join(f"({self.expression(terms[i : i + run])})" for i in range(0, len(terms), run))
        if not terms:
            return "0"
        if "" not in self.symbols:  # a tabulated form holds no sum
            terms = enclosed_sums(terms)
        text = "".join([(" - " if term.negative else " + ") + self.term(term) for term in terms])
        return "-" + text[3:] if terms[0].negative else text[3:]

    def term(self, term: Term) -> str:
        _, numerator, denominator, factors = term
        text = self.digits(numerator)
        is_slashed = bool(denominator) and 0 < self.dialect.longest_unbroken < max(
            len(numerator), len(denominator)
        )
        if denominator:
            text = ("%s/%s" if is_slashed else self.dialect.fraction) % (text, self.digits(denominator))
        if not factors:
            return text
        if (product := self._texts.get(factors)) is None:
            product = self._product(factors)
        needs_dot = factors[0].kind == "number" or is_slashed
        return text + (self.dialect.dot if needs_dot else self.dialect.times) + product if text else product

    def _product(self, factors: tuple[Factor, ...]) -> str:
        """The same few come up again and again, so the texts of the latest are kept."""
        text = self.factor(factors[0])
        for previous, factor in pairwise(factors):
            needs_dot = factor.kind == "number" or (factor.kind == "group" and _may_be_a_name(previous))
            needs_dot = needs_dot or self._is_too_wide(previous)
            text += (self.dialect.dot if needs_dot else self.dialect.times) + (
                self._texts.get((factor,)) or self._product((factor,))
            )
        if len(self._texts) > _KEPT:
            self._texts.clear()
        if len(text) < _KEPT_LENGTH:
            self._texts[factors] = text
        return text

    def factor(self, factor: Factor) -> str:
        """Return a factor with its exponent."""
        text = self._base(factor)
        exponent = factor.exponent
        if not exponent:
            return text
        spelled = self.expression(exponent)
        if self.is_exact and (letters_of(exponent) or exponent[0].negative):
            text = self.dialect.exact_base % text
            if self.dialect.power_of_a_letter and letters_of(exponent) and letters_of(base_of(factor)):
                return Template(self.dialect.power_of_a_letter).substitute(base=text, exponent=spelled)
        pattern = self.dialect.power if spelled.isalnum() else self.dialect.grouped_power
        return pattern % (text, spelled)

    def _base(self, factor: Factor) -> str:
        """Return a factor without its exponent, by the dialect's pattern for its kind."""
        dialect = self.dialect
        kind, text, inner, exponent, parts = factor
        match kind:
            case "letter":
                return text
            case "number":
                return self.digits(text)
            case "group" if is_function(inner, "mod"):  # it has its own brackets
                return self.expression(inner)
            case "group" if exponent:
                return dialect.group % self.expression(inner)
            case "group":
                return self._in_open_brackets(inner)
            case "call":
                symbol = self.symbols.get(text) or spelled_symbol(text, dialect)
                return dialect.call % (symbol, self.expression(inner) + self.arguments.get(text, ""))
            case "fraction":
                return self._quotient(
                    inner, parts[0], "%s/%s" if self._is_too_wide(factor) else dialect.quotient
                )
            case "floor":
                return dialect.floor % self.expression(inner)
            case "binomial":
                return dialect.binomial % (self.expression(inner), self.expression(parts[0]))
            case "function":
                return self._function(factor)
            case "sum":
                return dialect.sum % (text, *map(self.expression, parts), self._body(inner))
            case "limit":
                return dialect.limit % (text, self._body(inner))
            case "rootsum":
                return Template(dialect.rootsum).substitute(
                    r=text, f=self.expression(parts[0]), body=self.expression(inner)
                )
            case "root":
                return Template(dialect.root).substitute(r=text, f=self.expression(inner))
            case "infinity":
                return dialect.infinity
            case "dots":
                return "..."
            case "imaginary":
                return dialect.imaginary

    def _function(self, factor: Factor) -> str:
        name = factor.text
        operands = sides_of_a_remainder(factor) if name == "mod" else (factor.inner, *factor.parts)
        arguments = tuple(self.expression(e) for e in operands if e)
        if name in self.dialect.functions:
            return self.dialect.functions[name] % arguments
        return self.dialect.function % (name, ", ".join(arguments)) if factor.inner else name

    def _body(self, terms: Expression) -> str:
        return self._in_open_brackets(terms) if body_needs_brackets(terms) else self.expression(terms)

    def _in_open_brackets(self, terms: Expression) -> str:
        """Return the terms in brackets within which a line may break, if the dialect has such."""
        return (self.dialect.open_group or self.dialect.group) % self.expression(terms)

    def _is_too_wide(self, factor: Factor) -> bool:
        """Whether it is a fraction that needs a slash, as no line breaks above or below a bar."""
        if not self.dialect.longest_unbroken or factor.kind != "fraction":
            return False
        return max(len(as_text(side, "w")) for side in (factor.inner, *factor.parts)) > _LINE

    def _quotient(self, top: Expression, bottom: Expression, pattern: str) -> str:
        above, below = self.expression(top), self.expression(bottom)
        if "/" not in pattern:
            return pattern % (above, below)
        factor = only_factor(bottom)
        is_simple = below.isdigit() or (factor is not None and factor.kind not in ("fraction", *_OPEN))
        is_open = len(top) > 1 or any(last.kind in _OPEN for last in top[0].factors[-1:])
        return pattern % (f"({above})" if is_open else above, below if is_simple else f"({below})")

    def digits(self, digits: str) -> str:
        if 0 < self.dialect.longest_unbroken < len(digits):
            return re.sub(r"\d{10}(?=\d)", r"\g<0>\\allowbreak ", digits)
        return hex(fmpz(digits)) if 0 < self.dialect.longest_decimal < len(digits) else digits


def _may_be_a_name(factor: Factor) -> bool:
    """A letter such as N, which a bracket after it would turn into a sequence."""
    if factor.kind != "letter" or factor.exponent:
        return False
    return factor.text.isupper() or factor.text in "flw"
