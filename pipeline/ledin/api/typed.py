"""Sums, claims and terms as people type them. The modules behind these load on first use."""

from __future__ import annotations

import json
from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property
from numbers import Rational, Real
from pathlib import Path
from typing import TYPE_CHECKING, Any

from flint import fmpq

from ledin import resources
from ledin.api.door import door
from ledin.caches import memoised
from ledin.catalog import locate, read_catalog
from ledin.errors import InputError, quoted
from ledin.formulas.printer import FORMATS, PROGRAMS, REPORT_FORMATS, dialect_name

if TYPE_CHECKING:
    from ledin.questions.answers.report import Pending, Report
    from ledin.questions.language.sequences import Scope
    from ledin.values import Parameter


class _Answer:
    """The keys of the command's JSON are its attributes, and `str` gives the command's text.

    Each text is worked out when it is first asked for. Pickling works all of them out, and keeps only them.
    """

    _FORMATS: tuple[str, ...] = (*REPORT_FORMATS, "lean")

    def __init__(self, pending: Pending) -> None:
        self._pending, self._known = pending, pending.keys
        self._texts: dict[str, str | InputError] = {}

    @cached_property
    def _report(self) -> Report:
        return self._pending.report()

    def _printed(self, format: str) -> str:
        report = self._report
        if format == "status":
            return str(report.status)
        if format == "lean":
            from ledin.lean.claims import answer_file

            return answer_file(report)
        if format in ("latex", "subscripts"):
            return report.latex(subscripts=format == "subscripts")
        return {"text": report.text, "json": report.json, "markdown": report.markdown}[format]()

    def _text(self, format: str) -> str:
        if format not in self._texts:
            with door():
                self._texts[format] = self._printed(format)
        if isinstance(text := self._texts[format], InputError):
            raise text
        return text

    def export(self, format: str = "text", *, subscripts: bool = False) -> str:
        """With `subscripts`, LaTeX has F_{n+1} for F(n + 1), and can break across lines."""
        if format not in self._FORMATS:
            raise InputError(f"unknown format {quoted(format)}; the formats are {', '.join(self._FORMATS)}")
        return self._text(dialect_name(format, subscripts))

    def __getstate__(self) -> dict[str, object]:
        for format in (*self._FORMATS, "subscripts", "markdown", "status"):
            try:
                self._text(format)
            except InputError as error:
                self._texts[format] = error
        return {"_texts": self._texts, "_known": {}}

    @cached_property
    def _keys(self) -> dict[str, Any]:
        return dict(json.loads(self._text("json")))

    def __getattr__(self, name: str) -> Any:
        if not name.startswith("_") and name in self._known:
            return self._known[name]
        if name.startswith("_") or name not in self._keys:
            raise AttributeError(name)
        return self._keys[name]

    def __str__(self) -> str:
        return self._text("text")

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {'; '.join(str(self).splitlines()[:2])}>"

    def _repr_markdown_(self) -> str:
        return self._text("markdown")


class Solution(_Answer):
    """What `solve` returns, with `read`, `result`, `conditions` and `definitions`.

    `export` gives it as text, latex, json, python, sympy, pari, maxima, mathematica or lean.
    """

    _FORMATS = (*FORMATS, "lean")

    def _printed(self, format: str) -> str:
        if format in PROGRAMS:
            if not self._report.program:
                raise InputError("this answer is no formula, so there is no program for it")
            return self._report.program(format)
        if format in ("latex", "subscripts") and not self._report.steps:
            return self._report.latex(is_bare=True, subscripts=format == "subscripts")
        return super()._printed(format)


class Verdict(_Answer):
    """What `check` returns, with `read`, `verdict`, `conditions`, `counterexample` and `hints`.

    It is true if the claim is proven. `export` gives it as text, latex, json or lean.
    """

    def __bool__(self) -> bool:
        return not status_of(self)


class Guess(_Answer):
    """What `guess` returns, with `coefficients`, `spare`, `result` and `definitions`.

    It is true if anything fits. `export` gives it as text or json.
    """

    _FORMATS = ("text", "json")

    def __bool__(self) -> bool:
        return not status_of(self)


@door()
def solve(
    text: str,
    *,
    let: Iterable[str] = (),
    steps: bool = False,
    catalog: str | Path | None = None,
    explicit: bool = False,
) -> Solution:
    """The proven closed form of a sum, the solution of a recurrence, or where a relation holds.

    `let` defines sequences. With `explicit`, the result holds none.

    >>> solve("sum(k=0..n) binomial(n,k)*F(3k)").result
    '2^n*F(2*n)'
    """
    from ledin.questions.answers.dispatch import pending

    return Solution(pending(text, _scope(catalog, let), "find", steps, explicit))


@door()
def check(
    text: str, *, let: Iterable[str] = (), steps: bool = False, catalog: str | Path | None = None
) -> Verdict:
    """Proves a claim, or finds its smallest counterexample.

    >>> check("F(n)^2 = F(2n)").counterexample
    {'n': 2}
    """
    from ledin.questions.answers.dispatch import pending

    return Verdict(pending(text, _scope(catalog, let), "prove", steps))


@door()
def guess(
    terms: str | Iterable[Parameter | float], *, offset: int | None = None, catalog: str | Path | None = None
) -> Guess:
    """The simplest recurrence that fits these terms. The first has the index `offset`: 0, or a b-file's.

    >>> guess([0, 1, 2, 4, 7, 12, 20, 33, 54]).result
    'F(n + 2) - 1'
    """
    from ledin.questions.answers.guess import guessed
    from ledin.questions.answers.report import finished
    from ledin.questions.reading.terms import read_terms
    from ledin.values import to_integer

    if not isinstance(terms, Iterable):
        raise InputError("give the terms as a list, or as text")
    found = read_terms(terms if isinstance(terms, str) else ", ".join(map(_term_text, terms)))
    first = found.offset or 0 if offset is None else to_integer("the offset", offset)
    return Guess(finished(guessed(found.values, first, _scope(catalog))))


def _term_text(term: Any) -> str:
    """Terms may be longer than other numbers. A float counts if it is exactly a whole number."""
    from ledin.values import to_number

    if (
        isinstance(term, Real)
        and not isinstance(term, Rational)
        and abs(float(term)) < 2**53
        and not float(term) % 1
    ):
        return str(int(float(term)))
    if isinstance(term, Rational) and not isinstance(term, bool):
        return str(fmpq(int(term.numerator), int(term.denominator)))
    return term if isinstance(term, str) else str(to_number(term))


@door()
def value_text(
    text: str, at: str, mod: int | None, let: Iterable[str] = (), catalog: str | Path | None = None
) -> str:
    """For `ledin solve --at`."""
    from ledin.questions.answers.dispatch import value_of

    return value_of(text, _scope(catalog, let), at, mod)


def status_of(answer: _Answer) -> int:
    """The exit status of its command."""
    return int(answer._text("status"))


def _scope(catalog: str | Path | None, let: Iterable[str] = ()) -> Scope:
    from ledin.questions.answers.request import with_definitions

    path = locate(catalog)
    state = None
    with suppress(OSError, ValueError):  # the reader of the catalog says what is wrong
        file = path.stat()
        state = file.st_dev, file.st_ino, file.st_mtime_ns, file.st_size
    return with_definitions(_catalog_scope(path, state, with_packaged=catalog is None), let)


@memoised(4)
def _catalog_scope(path: Path, state: object, with_packaged: bool) -> Scope:
    """Read again when the state of the file changes.

    `with_packaged` adds the sequences whose names are free.
    """
    from ledin.questions.language.sequences import catalog_scope

    own = [entry.sequence for entry in read_catalog(path, check_sizes=False).entries]
    scope = catalog_scope(own)
    if not with_packaged or path == resources.DEFAULT_CATALOG:
        return scope
    packaged = (
        entry.sequence for entry in read_catalog(resources.DEFAULT_CATALOG, check_sizes=False).entries
    )
    taken = {one.id.casefold() for one in own}
    lacking = [one for one in packaged if one.id not in taken and not scope.resolve(one.id)]
    return catalog_scope([*own, *lacking])
