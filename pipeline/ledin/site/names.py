"""Addresses and titles. An address follows from parameters alone, so it never changes."""

from collections.abc import Sequence
from urllib.parse import quote, urlencode

from flint import fmpq

from ledin.algebra.numbers.exact import Number
from ledin.algebra.recurrences.recurrence import Recurrence
from ledin.catalog import Family, ListedFamily
from ledin.errors import InputError
from ledin.formulas.printer import as_text, pretty
from ledin.formulas.tidy import polynomial
from ledin.printed.cells import parameter_cell
from ledin.printed.columns import unguarded_formula
from ledin.printed.model import Series
from ledin.printed.statement import value
from ledin.sums.formula import variant_code
from ledin.sums.summand import Summand, lucas_weight

_INDICES = {(1, 0): "", (2, 0): "even indices", (2, -1): "odd indices", (3, 0): "every third term"}
_POWERS = {1: "", 2: "squares", 3: "cubes"}


def sequence_address(identifier: str, g: Summand | None = None) -> str:
    variant = variant_code(g) if g else ""
    return f"sequences/{identifier}/" + (variant and variant + "/")


def identities_address(identifier: str) -> str:
    """Of a sequence's identities, or without an id of the listed ones."""
    return f"identities/sequences/{identifier}/" if identifier else "identities/listed/"


def facts_address(identifier: str) -> str:
    """Of a sequence's statements and periods, or without an id of the index of them."""
    return f"sequences/{identifier}/facts/" if identifier else "facts/"


def law_address(ending: str) -> str:
    """`ending` is that of the ids of the law's rows."""
    return f"laws/{'binet' if ending == 'explicit' else ending}/"


def family_address(family: Family) -> str:
    p, q = map(_in_address, family)
    return f"families/p{p}q{q}/"


def listed_family_address(family: ListedFamily) -> str:
    return f"families/{family.id}/" if family.id else family_address(family.pq)


def listed_family_title(family: ListedFamily) -> str:
    return family.name or f"Family {family_title(family.pq)}"


def family_title(family: Family) -> str:
    p, q = (pretty(as_text(value(one))).replace("·", "") for one in family)
    return f"p = {p}, q = {q}".replace("-", "−")


def table_address(series: Sequence[Series], last_m: int, **more: str) -> str:
    """Return the address of table/, filled in for these series, which sum alike."""
    g = series[0].g
    options = [("pq", ",".join(map(_typed, one.g.w.pq))) for one in series if one.is_family]
    if named := [one.id for one in series if not one.is_family]:
        options.append(("sequences", ",".join(named)))
    options.append(("m", f"0..{last_m}"))
    usual = {"weight": (g.x, 1), "step": (g.h, 1), "shift": (g.r, 0), "power": (g.s, 1)}
    options += [(key, str(given)) for key, (given, default) in usual.items() if given != default]
    return "table/?" + urlencode([*options, *more.items()], safe=",/*", quote_via=quote)


def _typed(number: Number) -> str:
    return unguarded_formula(parameter_cell(number)).replace(" ", "")


def variant_title(g: Summand) -> str:
    """For a link among those of one sequence."""
    return ", ".join(filter(None, _words(g))).replace("-", "−")


def page_title(name: str, g: Summand) -> str:
    """In the words that people use, as in "Alternating sums of squares of Pell numbers"."""
    power, indices, weight = (words.replace("-", "−") for words in _words(g))
    sums = "Alternating sums" if g.x == -1 and not has_lucas_weight(g) else "Sums"
    power = power and f"{_POWERS.get(g.s) or _ordinal(g.s) + ' powers'} of "
    where = indices and (f", {indices}" if "indices" not in indices else f" at {indices}")
    return f"{sums} of {power}{name}{where}" + (f", with {weight}" if weight.startswith("weight") else "")


def search_words(g: Summand) -> str:
    words = list(_words(g))
    if g.s not in _POWERS:
        words.append(f"{_ordinal(g.s)} powers")
    if has_lucas_weight(g):
        words.append("1/V theorem 6")
    return " ".join(words)


def _words(g: Summand) -> tuple[str, str, str]:
    indices = as_text(polynomial([fmpq(g.r), fmpq(g.h)], "k")).replace("*", "")
    if has_lucas_weight(g):
        weight = f"weight 1/V({g.h}) = {g.x}"
    else:
        weight = "" if g.x == 1 else "alternating" if g.x == -1 else f"weight {g.x}"
    return _POWERS.get(g.s, f"power {g.s}"), _INDICES.get((g.h, g.r), f"indices {indices}"), weight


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
    return "calculator/?" + "&".join(f"{name}={number}" for name, number in values)


def _ordinal(number: int) -> str:
    return f"{number}{'th' if 10 < number < 14 else {1: 'st', 2: 'nd', 3: 'rd'}.get(number % 10, 'th')}"


def _in_address(number: Number | int) -> str:
    return str(number).replace("/", "over")
