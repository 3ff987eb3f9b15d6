"""A formula as one line of text or LaTeX, or as a program, in the spelling that dialects.toml gives."""

import json
import re
import tomllib
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from string import Template

from flint import fmpz

from ledin.algebra.form import ClosedForm
from ledin.algebra.numbers import as_ratio
from ledin.notation.expression import Factor, Sum, Term
from ledin.notation.formula import Definition, Formula, Grid

COPY_FORMATS = ("latex", "python", "sympy", "pari", "maxima", "mathematica")
FORMATS = ("text", "latex", "json", *COPY_FORMATS[1:])

_LATEX_WORDS = {
    "\\": "backslash",
    "~": "asciitilde",
    "^": "asciicircum",
    "<": "less",
    ">": "greater",
    "|": "bar",
}


@dataclass(frozen=True)
class Dialect:
    label: str
    program: str
    fraction: str
    power: str
    negative_power: str
    times: str
    dot: str
    group: str
    call: str
    imaginary: str
    list: str
    matrix: str
    row: str
    between_rows: str
    complex_form: str
    complex: str
    general: str
    longest_sum: int
    longest_decimal: int


@cache
def dialects() -> dict[str, Dialect]:
    tables = tomllib.loads(Path(__file__).with_name("dialects.toml").read_text(encoding="utf-8"))
    defaults = tables.pop("defaults")
    return {name: Dialect(**defaults | table) for name, table in tables.items()}


def export(formula: Formula, language: str) -> str:
    dialect, definition = dialects()[language], formula.definition
    symbol = {"text": formula.symbol, "latex": _latex_symbol(formula.symbol)}.get(language, "w")
    printer = _Printer(dialect, symbol)
    form = printer.sum(formula.form)
    return Template(_program(language, definition)).safe_substitute(
        setting=dialect.complex * formula.is_complex + dialect.general * formula.is_general,
        summand=printer.sum(formula.summand),
        form=dialect.complex_form % form if formula.is_complex else form,
    )


@lru_cache(maxsize=16)
def _program(language: str, definition: Definition) -> str:
    """The dialect's program with w filled in, which all the formulas of a page share."""
    dialect = dialects()[language]
    printer = _Printer(dialect, "w")
    return Template(dialect.program).safe_substitute(
        forward=printer.matrix(definition.forward),
        backward=printer.matrix(definition.backward),
        start=dialect.list % ", ".join(map(printer.sum, definition.start)),
    )


def as_text(terms: Sum, symbol: str = "w") -> str:
    return _Printer(dialects()["text"], symbol).sum(terms)


def as_json(form: ClosedForm) -> str:
    """The strict form, and the sum that it belongs to."""
    g = form.summand
    terms = [
        {"exponents": exponents, "coefficients": [as_ratio(c) for c in coefficients] or ["0/1"]}
        for exponents, coefficients in form.terms.items()
    ]
    recurrence = {
        "coefficients": [as_ratio(c) for c in g.w.coefficients],
        "initial": [as_ratio(term) for term in g.w.initial],
        "constant": as_ratio(g.w.constant),
    }
    polynomial = [as_ratio(c) for c in form.f.coeffs()]
    summand = {"polynomial": polynomial, "weight": as_ratio(g.x), "step": g.h, "shift": g.r, "power": g.s}
    return json.dumps(
        {"terms": terms, "constant": as_ratio(form.constant), "recurrence": recurrence, "summand": summand}
    )


def _latex_symbol(symbol: str) -> str:
    if re.fullmatch("[A-Za-z]+", symbol):
        return symbol if len(symbol) == 1 else rf"\mathit{{{symbol}}}"
    escaped = (
        rf"\text{_LATEX_WORDS[c]}{{}}" if c in _LATEX_WORDS else "\\" + c if c in "#$%&_{}" else c
        for c in symbol
    )
    return rf"\text{{{''.join(escaped)}}}"


@dataclass(frozen=True)
class _Printer:
    dialect: Dialect
    symbol: str

    def matrix(self, grid: Grid) -> str:
        rows = (self.dialect.row % ", ".join(map(self.sum, row)) for row in grid)
        return self.dialect.matrix % self.dialect.between_rows.join(rows)

    def sum(self, terms: Sum) -> str:
        run = self.dialect.longest_sum
        if 0 < run < len(terms):
            return " + ".join(f"({self.sum(terms[i : i + run])})" for i in range(0, len(terms), run))
        if not terms:
            return "0"
        text = "".join([(" - " if term.negative else " + ") + self.term(term) for term in terms])
        return "-" + text[3:] if terms[0].negative else text[3:]

    def term(self, term: Term) -> str:
        text = self.digits(term.numerator)
        if term.denominator:
            text = self.dialect.fraction % (text, self.digits(term.denominator))
        for factor in term.factors:
            if text:
                text += self.dialect.dot if factor.kind == "number" else self.dialect.times
            text += self.factor(factor)
        return text

    def factor(self, factor: Factor) -> str:
        kind, text, inner, exponent = factor
        if kind == "call":
            text = self.dialect.call % (self.symbol, self.sum(inner))
        elif kind == "group":
            text = self.dialect.group % self.sum(inner)
        elif kind == "imaginary":
            text = self.dialect.imaginary
        if not exponent:
            return text
        return (self.dialect.negative_power if exponent[0] == "-" else self.dialect.power) % (text, exponent)

    def digits(self, digits: str) -> str:
        return hex(fmpz(digits)) if 0 < self.dialect.longest_decimal < len(digits) else digits
