"""Proven closed forms of sums over linear recurrence sequences.

The names listed here are the whole public interface. Every submodule is private and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from ledin.errors import InputError, OutsideError

if TYPE_CHECKING:
    from ledin.api.forms import Form, closed_form, constants, load, sum_value
    from ledin.api.sequences import Sequence, horadam, recurrence, sequence
    from ledin.api.table import Table, table
    from ledin.api.typed import Guess, Solution, Verdict, check, guess, solve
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

_NAMES_BY_MODULE = {
    "ledin.api.forms": ("Form", "closed_form", "constants", "load", "sum_value"),
    "ledin.api.sequences": ("Sequence", "horadam", "recurrence", "sequence"),
    "ledin.api.table": ("Table", "table"),
    "ledin.api.typed": ("Guess", "Solution", "Verdict", "check", "guess", "solve"),
    "ledin.values": ("Complex",),
}


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


if not TYPE_CHECKING:  # so that a type checker still reports a misspelt name

    def __getattr__(name: str) -> object:
        """Return a public name. Its module loads on first use, so a command starts without the others."""
        for module, names in _NAMES_BY_MODULE.items():
            if name in names:
                return getattr(import_module(module), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
