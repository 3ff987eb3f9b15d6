"""A formula whole: as a line of text or LaTeX, or as a program."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from string import Template
from typing import TypeAlias

from ledin.caches import memoised
from ledin.formulas.printer import PROGRAMS, Dialect, Printer, as_text, dialects, printer_for
from ledin.formulas.tree import (
    Expression,
    base_of,
    divided,
    function,
    holds,
    is_function,
    letters_of,
    negated,
    number,
    replaced,
    substituted,
    variable,
    walk,
)

# These letters mean something else in one of the languages, or in our programs.
_RENAMED = {name: variable(name + "0") for name in "CDEIKNOSTw"}
# These too are taken, within the definition of a sequence.
_INSIDE = _RENAMED | {name: variable(name + "0") for name in "jst"}

Matrix: TypeAlias = list[list[Expression]]


@dataclass(frozen=True, eq=False)
class Definition:
    """w(j) is the first entry of forward^j·start, and backward is the inverse of forward."""

    forward: Matrix
    backward: Matrix
    start: list[Expression]
    parameters: tuple[str, ...] = ()  # letters in them that a program must pass on


@dataclass(frozen=True)
class Formula:
    """The identity Σ(k=1..n) summand = form."""

    summand: Expression
    form: Expression
    definition: Definition
    symbol: str = "w"
    is_complex: bool = False
    is_general: bool = False  # a, b, p, q and d = 1 − p + q are letters


def export(formula: Formula, language: str) -> str:
    dialect = dialects()[language]
    printer = printer_for(language, "w" if language in PROGRAMS else formula.symbol)
    form = printer.expression(formula.form)
    setting = dialect.complex if formula.is_complex else ""
    if formula.is_general:
        setting += dialect.general
    return Template(_defined(language, formula.definition)).safe_substitute(
        setting=setting,
        summand=printer.expression(formula.summand),
        form=dialect.complex_form % form if formula.is_complex else form,
    )


def program_template(language: str) -> str:
    """The program of one sequence w, which still lacks its matrices, its setting, summand and form."""
    dialect = dialects()[language]
    sequence = Template(dialect.sequence).safe_substitute(name="w", given="")
    return Template(dialect.program).safe_substitute(sequence=sequence)


@dataclass(frozen=True)
class TypedFormula:
    """T(letters) = form, with a definition for each sequence. `about` must be fit for a comment."""

    about: str
    form: Expression
    letters: Sequence[str]
    definitions: Mapping[str, Definition]
    others: Mapping[str, Expression]  # the other sequences of a coupled system, which become T2, T3, …

    def fits(self, language: str) -> bool:
        """Whether the language has exact numbers for it."""
        if not holds(self._everything, "function", "rootsum", "root", "binomial", "sum"):
            return True
        functions = {factor.text for factor in walk(self._everything) if factor.kind == "function"}
        roots = {factor.inner for factor in walk(self._everything) if is_function(base_of(factor), "sqrt")}
        is_symbolic = any(map(letters_of, roots))
        if holds(self._everything, "rootsum", "root", "binomial", "sum") or functions - {"sqrt"}:
            return False
        return not (is_symbolic and language in ("python", "pari")) and not (
            language == "pari" and len(roots) > 1
        )

    def program(self, language: str) -> str:
        """Return a program that defines each sequence, and then the function T."""
        dialect = dialects()[language]
        if holds(self._everything, "function"):
            dialect = replace(dialect, **dialect.with_radicals)
        names = self._names()
        about = self._comment(names)
        given = {
            symbol: "".join(f", {_safe(name)}" for name in definition.parameters)
            for symbol, definition in self.definitions.items()
        }
        printer = Printer(dialect, names, given, is_exact=True)
        letters = ", ".join(dialect.argument % _safe(letter) for letter in self.letters)
        forms = {"T": self.form} | {f"T{i}": e for i, e in enumerate(self.others.values(), 2)}
        functions = []
        for name, e in forms.items():
            form = dialect.tidy % printer.expression(_for_programs(e, _RENAMED))
            template = Template(dialect.typed_function)
            functions.append(template.safe_substitute(name=name, about=about, letters=letters, form=form))
        sequences = "".join(_sequence(dialect, names[symbol], d) for symbol, d in self.definitions.items())
        return Template(dialect.typed_program).safe_substitute(
            sequences=dialect.radicals + sequences, about=about, functions="\n".join(functions)
        )

    def _names(self) -> dict[str, str]:
        """Return what a program calls each sequence: w, or w1, w2, … if there are several."""
        if len(self.definitions) == 1:
            return dict.fromkeys(self.definitions, "w")
        return {symbol: f"w{i}" for i, symbol in enumerate(self.definitions, 1)}

    def _comment(self, names: Mapping[str, str]) -> str:
        renamed = [f"{name} is {symbol}" for symbol, name in names.items() if name != symbol]
        others = [f"T{i} is {term}" for i, term in enumerate(self.others, 2)]
        return "; ".join([self.about, *renamed, *others])

    @cached_property
    def _everything(self) -> Expression:
        entries = (e for d in self.definitions.values() for row in (*d.forward, d.start) for e in row)
        return _for_programs(
            self.form + tuple(term for e in (*entries, *self.others.values()) for term in e), {}
        )


def _for_programs(e: Expression, renamed: Mapping[str, Expression]) -> Expression:
    """With φ and ψ written out."""
    if holds(e, "function"):
        root = function("sqrt", number(5))
        golden = {
            "phi": divided(number(1) + root, number(2)),
            "psi": divided(number(1) + negated(root), number(2)),
        }
        e = replaced(e, lambda factor: golden.get(factor.text) if factor.kind == "function" else None)
    return substituted(e, renamed)


def _safe(letter: str) -> str:
    return as_text(_RENAMED[letter]) if letter in _RENAMED else letter


def _inside(letter: str) -> str:
    return as_text(_INSIDE.get(letter, variable(letter)))


@memoised(1024)
def _sequence(dialect: Dialect, name: str, definition: Definition) -> str:
    given = "".join(", " + dialect.argument % _inside(letter) for letter in definition.parameters)
    return Template(dialect.sequence).safe_substitute(
        _matrices(dialect, definition, _INSIDE), name=name, given=given
    )


@memoised(16)
def _defined(language: str, definition: Definition) -> str:
    """The dialect's program with w filled in, which all the formulas of a page share."""
    return Template(program_template(language)).safe_substitute(
        _matrices(dialects()[language], definition, {})
    )


def _matrices(dialect: Dialect, definition: Definition, renamed: Mapping[str, Expression]) -> dict[str, str]:
    def listed(pattern: str, entries: list[Expression]) -> str:
        return pattern % ", ".join(
            Printer(dialect, is_exact=bool(renamed)).expression(_for_programs(e, renamed)) for e in entries
        )

    forward, backward = (
        dialect.matrix % dialect.between_rows.join(listed(dialect.row, row) for row in grid)
        for grid in (definition.forward, definition.backward)
    )
    return {"forward": forward, "backward": backward, "start": listed(dialect.list, definition.start)}
