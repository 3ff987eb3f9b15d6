"""Sums, claims and terms as people type them. The modules behind these load on first use."""

from __future__ import annotations

import json
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ledin.algebra.typed_numbers import parse_values
from ledin.catalog import locate, read_catalog
from ledin.errors import InputError, quoted
from ledin.notation.exports import FORMATS

if TYPE_CHECKING:
    from ledin.identities.report import Report
    from ledin.identities.sequences import Scope
    from ledin.identities.solution import Solved


@dataclass(frozen=True)
class _Answer:
    """The keys of the command's JSON are its attributes, and `str` gives the command's text."""

    _report: Report = field(repr=False)

    @cached_property
    def _keys(self) -> dict[str, Any]:
        return dict(json.loads(self._report.json()))

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name not in self._keys:
            raise AttributeError(name)
        return self._keys[name]

    def __str__(self) -> str:
        return self._report.text()

    def _export(self, format: str, formats: tuple[str, ...]) -> str:
        if format not in formats:
            raise InputError(f"unknown format {quoted(format)}; the formats are {', '.join(formats)}")
        return {"text": self._report.text, "latex": self._report.latex, "json": self._report.json}[format]()


@dataclass(frozen=True)
class Solution(_Answer):
    """What `solve` returns, with `read`, `result`, `conditions` and `definitions`."""

    _solved: Solved = field(repr=False)

    def export(self, format: str = "text") -> str:
        """As text, latex, json, python, sympy, pari, maxima or mathematica."""
        if format in FORMATS[3:]:
            return self._solved.program(format)
        if format == "latex" and not self._report.steps:
            return self._report.latex(is_bare=True)
        return self._export(format, FORMATS)


def solve(text: str, *, let: Iterable[str] = (), catalog: str | Path | None = None) -> Solution:
    """The short, proven closed form of a typed sum. `let` defines sequences.

    >>> solve("sum(k=0..n) binomial(n,k)*F(3k)").result
    '2^n*F(2*n)'
    """
    from ledin.identities.request import read
    from ledin.identities.solution import only_side, solution

    scope = _scope(catalog, let)
    solved = solution(only_side(read(text, scope)), scope)
    return Solution(solved.report(), solved)


def value_text(
    text: str, at: str, mod: int | None, let: Iterable[str] = (), catalog: str | Path | None = None
) -> str:
    """For `ledin solve --at`."""
    from ledin.identities.request import read
    from ledin.identities.solution import only_side
    from ledin.identities.values import value_text

    scope = _scope(catalog, let)
    return value_text(only_side(read(text, scope)), scope, parse_values(at), mod)


def _scope(catalog: str | Path | None, let: Iterable[str] = ()) -> Scope:
    from ledin.identities.request import with_definitions

    path = locate(catalog)
    state = path.stat() if path.is_file() else None
    return with_definitions(
        _catalog_scope(path, state and (path.resolve(), state.st_mtime_ns, state.st_size)), let
    )


@lru_cache(maxsize=4)
def _catalog_scope(path: Path, state: object) -> Scope:
    """Read again when the state of the file changes."""
    from ledin.identities.sequences import catalog_scope

    return catalog_scope(entry.sequence for entry in read_catalog(path, check_sizes=False).entries)
