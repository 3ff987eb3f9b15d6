"""Proven closed forms of sums over linear recurrence sequences.

The names listed here are the whole public interface. Every submodule is private and may change.
"""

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
from ledin.api.typed import Guess, Solution, Verdict, check, guess, solve
from ledin.errors import InputError, OutsideError
from ledin.values import Complex

__all__ = [
    "Complex",
    "Form",
    "Guess",
    "InputError",
    "OutsideError",
    "Sequence",
    "Solution",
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
]
