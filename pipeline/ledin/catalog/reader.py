"""Reads a whole catalog and checks it against the limits. docs/catalog.md describes the keys."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple, TypeAlias

from flint import fmpq

from ledin import resources
from ledin.algebra.numbers.exact import ONE, ZERO
from ledin.algebra.recurrences.recurrence import NamedSequence, Recurrence
from ledin.catalog.families import read_families
from ledin.catalog.fields import Fields, degree, integer, listed, rational, span
from ledin.catalog.model import Catalog, Entry, Facts, Family, Identity
from ledin.catalog.sequence import read_sequence
from ledin.catalog.site import read_site
from ledin.catalog.source import read_source
from ledin.errors import InputError, UnknownNameError, quoted
from ledin.sums import general, limits
from ledin.sums.summand import Summand, is_lucas_weight, lucas_weight

MAX_SEQUENCES = 1000

MAX_VARIANTS = 20
MAX_SHIFTS = 50
MAX_GRID = 20
MAX_EULERIAN_M = 300
MAX_OUTPUT_BYTES = 20_000_000_000

_TOP_KEYS = "tables grid family variant sequence identity identities statement facts site"
_TABLE_KEYS = "max_m constants_max_m shifts variants_max_m general_max_m eulerian_max_m"
_SEQUENCE_KEYS = "id name aliases symbol oeis horadam recurrence max_m constants_max_m"
_M = degree(limits.MAX_M)
_DEFAULT_VARIANTS_MAX_M = 10
_BYTES_BESIDE_A_NUMBER = 20  # the key of its row

# Reads the keys of identities and facts, given the catalog's top table and its sequences.
AnnexReader: TypeAlias = Callable[[Fields, list[Entry]], tuple[tuple[Identity, ...], Facts]]


class _Variant(NamedTuple):
    weight: fmpq | None  # None for 1/V(step)
    step: int
    shift: int
    power: int
    max_order: int

    def summand(self, w: Recurrence) -> Summand | None:
        """None where the variant does not apply, or its weight is undefined."""
        if w.order > self.max_order:
            return None
        try:
            return Summand(w, self.weight or lucas_weight(w, self.step), self.step, self.shift, self.power)
        except InputError:
            return None

    def check(self) -> None:
        """Raise InputError if no sequence could have this variant, by trying it on the sequence 1, 1, …."""
        limits.check_shape(1, self.step, self.shift, self.power)
        weight = ONE if self.weight is None else self.weight
        Summand(Recurrence((ONE,), (ONE,)), weight, s=self.power)


class _Defaults(NamedTuple):
    max_m: int
    constants_max_m: int
    shifts: range
    variants_max_m: int
    variants: list[_Variant]


class _Output:
    """Adds up the estimated bytes of CSV, and checks each form against its limits on the way."""

    def __init__(self) -> None:
        self.bytes = 0.0

    def add(self, summand: Summand, max_m: int, per_m: float | None = None) -> None:
        """Whole forms for m = 0..max_m, or only `per_m` numbers for each m."""
        limits.check_form(summand, max_m)
        if per_m is None:
            per_m = limits.states(summand) * (max_m + 2) / 2
        self.bytes += (max_m + 1) * per_m * (limits.mean_digits(summand, max_m) + _BYTES_BESIDE_A_NUMBER)

    @property
    def too_large(self) -> bool:
        return self.bytes > MAX_OUTPUT_BYTES


def locate(given: str | Path | None) -> Path:
    """The given catalog, else data/catalog.toml where it exists, else the packaged one."""
    local = Path("data", "catalog.toml")
    return Path(given) if given is not None else local if local.exists() else resources.DEFAULT_CATALOG


def find_or_packaged(catalog: Catalog, name: str) -> NamedSequence:
    """Return the catalog's sequence of this name, or else that of the packaged catalog."""
    try:
        return catalog.find(name)
    except UnknownNameError as own_error:
        try:
            return read_catalog(resources.DEFAULT_CATALOG, check_sizes=False).find(name)
        except UnknownNameError:
            if catalog.entries:
                raise own_error from None
            raise


def read_catalog(path: Path, check_sizes: bool = True, read_annex: AnnexReader | None = None) -> Catalog:
    """Return the catalog in this file. Raises InputError, with one line for each problem.

    Without `check_sizes` it is fit only to look a name up, as the ranges of its sequences are left out.
    Without `read_annex` its identities and facts are left out.
    """
    problems: list[str] = []
    top = Fields(read_source(path), str(path), _TOP_KEYS, problems)
    tables = top.table("tables", _TABLE_KEYS, "[tables]")
    defaults = _defaults(top, tables)
    output = _Output() if check_sizes else None
    entries = _entries(top, defaults, output)
    listed_families = read_families(top, defaults.max_m)
    grid = _grid(top, defaults.max_m)
    if not (grid or top.values.get("sequence") or top.values.get("family")):
        top.missing("sequence", "has no [[sequence]], no [[family]] and no pair in a [grid]")
    rational_families = {one.pq: one.max_m for one in listed_families if one.is_rational}
    families = _all_families(entries, rational_families, grid)
    if output:
        _check_size(top, families, output, "a family: " if listed_families else "[grid]: ")
    general_m = tables.get("general_max_m", degree(general.MAX_M), None)
    eulerian_m = tables.get("eulerian_max_m", degree(MAX_EULERIAN_M), None)
    identities, facts = read_annex(top, entries) if read_annex else ((), Facts())
    site = read_site(top)
    if problems:
        raise InputError("\n".join(problems))
    return Catalog(
        tuple(entries), families, general_m, eulerian_m, identities, facts, tuple(listed_families), site
    )


def _defaults(top: Fields, tables: Fields) -> _Defaults:
    given = tables.need("max_m", _M) if _needs_max_m(top) else tables.get("max_m", _M, 0)
    max_m = given or 0
    return _Defaults(
        max_m,
        tables.get("constants_max_m", _M, 0),
        tables.get("shifts", span(MAX_SHIFTS), range(0)),
        tables.get("variants_max_m", _M, min(max_m, _DEFAULT_VARIANTS_MAX_M)),
        _variants(top),
    )


def _all_families(entries: list[Entry], *others: dict[Family, int]) -> dict[Family, int]:
    """Return the families of the Horadam sequences and then the others, each with its largest m."""
    wanted = [(entry.sequence.w.pq, entry.max_m) for entry in entries if entry.sequence.w.is_horadam]
    for other in others:
        wanted += other.items()
    families: dict[Family, int] = {}
    for family, max_m in wanted:
        families[family] = max(families.get(family, 0), max_m)
    return families


def _check_size(top: Fields, families: dict[Family, int], output: _Output, place: str) -> None:
    """Add the families to the estimate. That of a named sequence has passed its limits already."""
    with top.reporting(place):
        for (p, q), max_m in families.items():
            output.add(Summand(Recurrence.horadam(ZERO, ONE, p, q)), max_m)
    if output.too_large:
        top.report(f"the tables are estimated past the limit of {MAX_OUTPUT_BYTES // 10**9} GB; lower max_m")


def _needs_max_m(top: Fields) -> bool:
    """Return whether [tables] must give max_m: always, unless there are only families, each with its own."""
    families = top.values.get("family")
    if not isinstance(families, list) or not families or top.values.keys() & {"sequence", "grid"}:
        return True
    return not all(isinstance(one, dict) and "max_m" in map(str.casefold, one) for one in families)


def _variants(top: Fields) -> list[_Variant]:
    """Return those entries of [[variant]] that are within the limits, and report the others."""
    variants = []
    for number, raw in enumerate(listed(top, "variant", MAX_VARIANTS), 1):
        place = f"{top.place}: variant {number}"
        fields = Fields(raw, place, "weight step shift power max_order", top.problems)
        variant = _Variant(
            fields.get("weight", _weight, ONE),
            fields.get("step", integer, 1),
            fields.get("shift", integer, 0),
            fields.get("power", integer, 1),
            fields.get("max_order", integer, limits.MAX_ORDER),
        )
        with fields.reporting():
            variant.check()
            variants.append(variant)
    return variants


def _weight(value: object) -> fmpq | None:
    return None if is_lucas_weight(value) else rational(value)


def _entries(top: Fields, defaults: _Defaults, output: _Output | None) -> list[Entry]:
    """Return the entries of [[sequence]] that can be tabulated, and report the others."""
    entries = []
    first_use: dict[str, int] = {}
    for number, raw in enumerate(listed(top, "sequence", MAX_SEQUENCES), 1):
        name = _typed_id(raw)
        place = f"{top.place}: sequence {number}" + (f" ({quoted(name)})" if name else "")
        fields = Fields(raw, place, _SEQUENCE_KEYS, top.problems)
        first = first_use.setdefault(name.strip().casefold(), number)
        if name and first != number:
            fields.report(f"duplicate id: sequence {first} has it already")
        sequence = read_sequence(fields)
        max_m = fields.get("max_m", _M, defaults.max_m)
        constants_m = fields.get("constants_max_m", _M, None)
        if sequence and not output:
            entries.append(Entry(sequence, max_m, (), ()))
        elif sequence and output and not output.too_large:
            with fields.reporting():
                entries.append(_entry(sequence, max_m, constants_m, defaults, output))
    return entries


def _typed_id(raw: object) -> str:
    """Return an entry's id before it is checked, so that every message about the entry can name it."""
    typed = [value for key, value in raw.items() if key.lower() == "id"] if isinstance(raw, dict) else []
    return typed[0] if typed and isinstance(typed[0], str) else ""


def _entry(
    sequence: NamedSequence, max_m: int, constants_m: int | None, defaults: _Defaults, output: _Output
) -> Entry:
    """Return the sequence with the ranges of its constants and variants, and add their size to `output`."""
    w = sequence.w
    if constants_m is None:
        constants_m = defaults.constants_max_m if w.is_horadam else 0
    constants = dict.fromkeys(defaults.shifts, max_m)
    constants[0] = max(max_m, constants_m)
    variants = {} if w.is_horadam else {Summand(w): max_m}
    for variant in defaults.variants:
        g = variant.summand(w)
        if g and not g.is_plain:
            variants[g] = defaults.variants_max_m
    output.add(Summand(w), constants[0], per_m=1)
    output.add(Summand(w, r=min(constants)), max_m, per_m=len(constants) - 1)
    for summand, variant_m in variants.items():
        output.add(summand, variant_m)
    return Entry(sequence, max_m, tuple(sorted(constants.items())), tuple(variants.items()))


def _grid(top: Fields, default_m: int) -> dict[Family, int]:
    if "grid" not in top.values:
        return {}
    grid = top.table("grid", "p q max_m", "[grid]")
    ps, qs = (grid.need(key, span(MAX_GRID)) or range(0) for key in "pq")
    max_m = grid.get("max_m", _M, default_m)
    return {(fmpq(p), fmpq(q)): max_m for p in ps for q in qs if p and q}
