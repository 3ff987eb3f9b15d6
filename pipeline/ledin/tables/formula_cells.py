"""A cell of the table `forms` as a value.

A cell may have thousands of terms, so FLINT reads those. It is given only a sum of plain terms, whose
value is no larger than its text.
"""

import re

from flint import fmpq_mpoly, fmpq_mpoly_ctx, fmpz

from ledin.algebra.numbers.exact import Number
from ledin.algebra.numbers.quotient import lowest, ring_of_letters
from ledin.algebra.numbers.typed import parse_formula
from ledin.errors import InputError, quoted
from ledin.printed.cells import formula_cell, parameter_cell
from ledin.tables.cell_text import damage

_MOST_DIGITS = 1_000_000  # of a number in a denominator
_HIGHEST_DEGREE = 50_000
_RATIO = r"[0-9]++(?:/[1-9][0-9]*+)?+"
_COMPLEX = rf"\(-?{_RATIO} [-+] (?:{_RATIO}\*)?i\)"
_POWER = r"[A-Za-z](?:\^[0-9]{1,4})?+"
_TERM = rf"(?:{_COMPLEX}|{_RATIO}|{_POWER})(?:\*{_POWER})*+"
_SUM = rf"-?{_TERM}(?: [-+] {_TERM})*+"
_CELL = re.compile(rf"(?P<top>{_SUM}|\({_SUM}\))(?:/(?P<bottom>[A-Za-z]\^?[0-9]*|\(.*\)(?:\^[0-9]+)?))?")


def read_formula(text: str) -> Number:
    """Return the value of a cell as `formula_cell` spells it. Raises InputError for any other text.

    >>> read_formula("(k*n - 2)/k^2"), read_formula("(-1/2*a - b)"), read_formula("(-1/k)")
    ((n*k - 2)/(k^2), (-a - 2*b)/(2), (-1)/(k))
    """
    match = _CELL.fullmatch(text)
    if not match and text.startswith("(-") and text.endswith(")"):  # the brackets guard it in a spreadsheet
        match = _CELL.fullmatch(text[1:-1])
    if match and "i^" not in text:
        value = _polynomial(match["top"])
        if match["bottom"]:
            value *= parse_formula(f"1/{match['bottom']}", digits=_MOST_DIGITS, degree=_HIGHEST_DEGREE)
        if text == formula_cell(value) or text == parameter_cell(value):
            return value
    raise InputError(f"{quoted(text)} {damage(text) or 'is not a formula as the tables spell it'}")


def _polynomial(text: str) -> Number:
    """Return the value of a sum of plain terms."""
    ring = ring_of_letters(frozenset(re.findall("[A-Za-z]", text) or "n"))
    parsed = fmpq_mpoly(text, fmpq_mpoly_ctx.get(ring.names(), "lex"))
    denominator = fmpz(1)
    for coefficient in parsed.coeffs():
        denominator = denominator.lcm(coefficient.q)
    whole = {powers: coefficient.p for powers, coefficient in (parsed * denominator).terms()}
    return lowest(ring.from_dict(whole), ring.constant(denominator))
