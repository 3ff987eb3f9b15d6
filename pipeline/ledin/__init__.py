"""Proven closed forms of sums over linear recurrence sequences.

The names listed here are the whole public interface. Every submodule is private and may change.
"""

from ledin.api import Form, Sequence, closed_form, constants, horadam, load, recurrence, sequence, sum_value
from ledin.errors import InputError, OutsideError
from ledin.typed import Solution, solve
from ledin.values import Complex

__all__ = [
    "Complex",
    "Form",
    "InputError",
    "OutsideError",
    "Sequence",
    "Solution",
    "closed_form",
    "constants",
    "horadam",
    "load",
    "recurrence",
    "sequence",
    "solve",
    "sum_value",
]
