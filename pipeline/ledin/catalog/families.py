"""The entries of [[family]]."""

import re

from ledin.algebra.numbers.exact import Number
from ledin.algebra.numbers.typed import parse_formula
from ledin.catalog.fields import Fields, degree, label, listed, number_text
from ledin.catalog.model import ListedFamily
from ledin.catalog.sequence import check_pq, safe_id
from ledin.errors import InputError
from ledin.sums import limits
from ledin.sums.shape import family_shape

MAX_FAMILIES = 1000
MAX_TERMS = 300_000  # in all stored rows of one family in letters, each of which gets its markup
_MAX_WHOLE_M = 200  # of a complex family, whose polynomials stand whole in their cells
_ADDRESS_OF_A_PAIR = re.compile(r"p-?\d+(over\d+)?q-?\d+(over\d+)?")


def read_families(top: Fields, default_m: int) -> list[ListedFamily]:
    """Return the entries that can be tabulated, and report the others."""
    found: list[ListedFamily] = []
    for number, raw in enumerate(listed(top, "family", MAX_FAMILIES), 1):
        fields = Fields(raw, f"{top.place}: family {number}", "id name p q max_m", top.problems)
        fields.drop_blank("id", "name")
        p, q = (fields.need(key, _parameter) for key in "pq")
        max_m = fields.get("max_m", degree(limits.MAX_M), default_m)
        labels = fields.get("id", _identifier, ""), fields.get("name", label, "")
        if p is None or q is None:
            continue
        family = ListedFamily((p, q), max_m, *labels)
        if not family.is_rational and "id" not in fields.values:
            fields.missing("id", "p or q is not a rational number, so it needs an id for its address")
        with fields.reporting():
            _check_limits(family)
            _check_is_new(family, found)
            found.append(family)
    return found


def _parameter(value: object) -> Number:
    return parse_formula(number_text(value))


def _identifier(value: object) -> str:
    text = safe_id(value)
    if _ADDRESS_OF_A_PAIR.fullmatch(text.lower()):
        raise InputError(f"{text!r} is the address that a rational pair gets by itself: take another")
    return text


def _check_limits(family: ListedFamily) -> None:
    shape = family_shape(*family.pq)
    if family.is_rational:
        check_pq(shape.g.w)
        return
    limits.check_m(family.max_m, _MAX_WHOLE_M)
    limits.check_shape_of_a_table(shape, [family.max_m])
    terms = limits.terms_in_letters(shape, family.max_m)
    if terms > MAX_TERMS:
        raise InputError(f"its rows need about {terms:,} terms, past the limit of {MAX_TERMS:,}; lower max_m")


def _check_is_new(family: ListedFamily, earlier: list[ListedFamily]) -> None:
    for other in earlier:
        if other.pq == family.pq:
            raise InputError("the pair p = {}, q = {} is listed already".format(*family.pq))
        if family.id and other.id.casefold() == family.id.casefold():
            raise InputError(f"duplicate id: an earlier family has {other.id!r} already")
