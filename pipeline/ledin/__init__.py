"""Proven closed forms of sums over linear recurrence sequences.

The names listed here are the whole public interface. Every submodule is private and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from ledin.api.typed import Guess, Solution, Verdict, check, guess, solve
from ledin.errors import InputError, OutsideError

if TYPE_CHECKING:
    from ledin.api.forms import (
        Form,
        Sequence,
        closed_form,
        constants,
        horadam,
        load,
        recurrence,
        sequence,
        sum_value,
    )
    from ledin.api.table import Table, table
    from ledin.values import Complex

__all__ = [
    "Complex",
    "Form",
    "Guess",
    "InputError",
    "OutsideError",
    "Sequence",
    "Solution",
    "Table",
    "Verdict",
    "check",
    "closed_form",
    "constants",
    "guess",
    "horadam",
    "load",
    "recurrence",
    "sequence",
    "solve",
    "sum_value",
    "table",
]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


if not TYPE_CHECKING:  # so that a type checker still reports a misspelt name

    def __getattr__(name: str) -> object:
        """The solver of the tables loads on first use, as `solve` and `check` start sooner without it."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        home = {"Complex": "values", "Table": "api.table", "table": "api.table"}.get(name, "api.forms")
        return getattr(import_module(f"ledin.{home}"), name)
