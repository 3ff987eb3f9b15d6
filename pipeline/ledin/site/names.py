"""Addresses and titles. An address follows from parameters alone, so it never changes."""

from flint import fmpq

from ledin.algebra.numbers import Number
from ledin.algebra.recurrence import Recurrence
from ledin.algebra.summand import Summand, lucas_weight
from ledin.catalog import Family
from ledin.errors import InputError
from ledin.notation.printer import as_text
from ledin.notation.tidy import polynomial

_INDICES = {(1, 0): "", (2, 0): "even indices", (2, -1): "odd indices", (3, 0): "every third term"}
_POWERS = {1: "", 2: "squares", 3: "cubes"}


def sequence_address(identifier: str, g: Summand | None = None) -> str:
    """Only what differs from the plain sum is named: sequences/pell/x1over2h2/."""
    values = (("x", g.x, 1), ("h", g.h, 1), ("r", g.r, 0), ("s", g.s, 1)) if g else ()
    variant = "".join(name + _in_address(value) for name, value, plain in values if value != plain)
    return f"sequences/{identifier}/" + (variant and variant + "/")


def family_address(family: Family) -> str:
    p, q = map(_in_address, family)
    return f"families/p{p}q{q}/"


def family_title(family: Family) -> str:
    return "p = {}, q = {}".format(*family).replace("-", "−")


def variant_title(g: Summand) -> str:
    indices = as_text(polynomial([fmpq(g.r), fmpq(g.h)], "k")).replace("*", "")
    if has_lucas_weight(g):
        weight = f"weight 1/V({g.h}) = {g.x}"
    else:
        weight = "" if g.x == 1 else "alternating" if g.x == -1 else f"weight {g.x}"
    words = (_POWERS.get(g.s, f"power {g.s}"), _INDICES.get((g.h, g.r), f"indices {indices}"), weight)
    return ", ".join(filter(None, words)).replace("-", "−")


def has_lucas_weight(g: Summand) -> bool:
    """Whether this is the sum of the paper's Theorem 6. For h = 1 that weight is just 1/p."""
    try:
        return abs(g.h) > 1 and g.s == 1 and g.x != 1 and g.x == lucas_weight(g.w, g.h)
    except InputError:
        return False


def calculator_address(w: Recurrence, g: Summand | None = None) -> str:
    """The calculator, set to this sum; nothing where it cannot take it."""
    g = g or Summand(w)
    if not w.is_horadam or g.s != 1:
        return ""
    values = zip("abpqxhr", (*w.initial, *w.pq, g.x, g.h, g.r), strict=True)
    return "calculator/?" + "&".join(f"{name}={value}" for name, value in values)


def _in_address(value: Number | int) -> str:
    return str(value).replace("/", "over")
