"""The tables and their columns. A change that old readers cannot follow needs a new FORMAT_VERSION."""

from dataclasses import dataclass
from typing import TypeAlias

from ledin.printed.columns import Column

FORMAT_VERSION = 1
FORMATS = ("parquet", "csv")
CONSTANT = "constant"  # in the column `exponents`, the row that holds a form's constant

Row: TypeAlias = tuple[str, ...]


@dataclass(frozen=True)
class StoredTable:
    name: str
    description: str
    columns: tuple[Column, ...]
    key: tuple[str, ...]
    series: tuple[str, ...] = ()  # the part of the key that comes before m in a range

    def __reduce__(self) -> str:
        """Pickles as its name in this module, so that a table is the same object in a worker."""
        return self.name.upper()

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]

    @property
    def header(self) -> str:
        return ",".join(self.names) + "\n"

    def cell(self, row: Row, column: str) -> str:
        return row[self.names.index(column)]

    def key_of(self, row: Row) -> Row:
        """Return the cells of the row's key, which are its first ones."""
        return row[: len(self.key)]

    def empty_key_column(self, row: Row) -> str:
        """Return the name of the first cell of the key that is empty, or nothing."""
        return next((name for name, cell in zip(self.key, row, strict=False) if not cell), "")

    def series_text(self, values: Row) -> str:
        return " ".join(f"{name}={value}" for name, value in zip(self.series, values, strict=True)) or "all"


_SEQUENCE = Column("sequence", "text", "The id of a sequence")
_M = Column("m", "integer", "The exponent of k in the sum")
_POWER = Column("power", "integer", "The power of n that this row's coefficient belongs to")
_P = Column("p", "plain", "p in w(j) = p·w(j−1) − q·w(j−2)")
_Q = Column("q", "plain", "q in w(j) = p·w(j−1) − q·w(j−2); Fibonacci has q = −1")

SEQUENCES = StoredTable(
    "sequences",
    "One row for each sequence, w(j) = c1·w(j−1) + … + cd·w(j−d) + added",
    (
        _SEQUENCE,
        Column("name", "label", "Its name"),
        Column("oeis", "text", "Its A-number, if any"),
        Column("symbol", "label", "The letters that formulas use for it"),
        Column("aliases", "text", "Its other names, as a JSON list"),
        Column("a", "ratio", "w(0) of a Horadam sequence; like b, p and q, empty for any other"),
        Column("b", "ratio", "w(1) of a Horadam sequence"),
        _P,
        _Q,
        Column("coefficients", "ratios", "c1 … cd"),
        Column("initial", "ratios", "w(0) … w(d−1)"),
        Column("added", "ratio", "The constant that the recurrence adds"),
        Column("terms", "ratios", "The first terms, from w(0)"),
        Column("format_version", "integer", "The version of this format, for the whole set of tables"),
    ),
    ("sequence",),
)
POLYNOMIALS = StoredTable(
    "polynomials",
    "The coefficients of P1 and P2 in Σ k^m·w(k+r) = P1(m,n)·w(n+r) + P2(m,n)·w(n+r+1) + C(m,r)",
    (
        _P,
        _Q,
        _M,
        _POWER,
        Column("P1", "ratio", "The coefficient of n^power in P1(m,n;p,q)"),
        Column("P2", "ratio", "The coefficient of n^power in P2(m,n;p,q)"),
    ),
    ("p", "q", "m", "power"),
    ("p", "q"),
)
FORMS = StoredTable(
    "forms",
    "Σ k^m·w(k) = P1·w(n) + P2·w(n+1) + constant for every family, also those in letters and complex ones",
    (
        Column("p", "formula", "p in w(j) = p·w(j−1) − q·w(j−2): a number, or a formula in letters and i"),
        Column("q", "formula", "q in w(j) = p·w(j−1) − q·w(j−2); Fibonacci has q = −1"),
        _M,
        Column("P1", "formula", "P1(m,n), as a formula in n"),
        Column("P2", "formula", "P2(m,n), as a formula in n"),
        Column(
            "constant",
            "formula",
            "A formula in w(0) and w(1): a and b, or the next letters if p or q has one",
        ),
        Column("conditions", "text", "Where that holds, as a JSON list"),
    ),
    ("p", "q", "m"),
    ("p", "q"),
)
CONSTANTS = StoredTable(
    "constants",
    "The constant C(m,r) of Σ k^m·w(k+r) for each sequence; for Lucas numbers it is known as K(m,r)",
    (_SEQUENCE, _M, Column("r", "integer", "The shift of the index"), Column("constant", "ratio", "C(m,r)")),
    ("sequence", "m", "r"),
    ("sequence", "r"),
)
VARIANTS = StoredTable(
    "variants",
    "Forms of Σ k^m·x^k·w(hk+r)^s, among them the plain sums of sequences that are not Horadam",
    (
        _SEQUENCE,
        Column("x", "ratio", "The weight"),
        Column("h", "integer", "The step"),
        Column("r", "integer", "The shift"),
        Column("s", "integer", "The power of w"),
        _M,
        Column("exponents", "text", "The exponents of w(hn+r), w(hn+r+1), … in this term, or “constant”"),
        _POWER,
        Column(
            "coefficient", "ratio", "The coefficient of x^n·n^power·Π w(hn+r+i)^exponents[i], or the constant"
        ),
    ),
    ("sequence", "x", "h", "r", "s", "m", "exponents", "power"),
    ("sequence", "x", "h", "r", "s"),
)
GENERAL = StoredTable(
    "general",
    "P1, P2 and C(m,0) as rational functions of a, b, p and q, for p ≠ q + 1",
    (
        _M,
        Column("part", "text", "P1, P2 or C"),
        _POWER,
        Column("numerator", "text", "A polynomial with integer coefficients"),
        Column("denominator", "text", "A power of 1 - p + q"),
    ),
    ("m", "part", "power"),
)
EULERIAN = StoredTable(
    "eulerian",
    "The Eulerian numbers A(m,j) of the paper's formulas (OEIS A123125)",
    (
        Column("m", "integer", "The row"),
        Column("j", "integer", "The place in the row"),
        Column("A", "ratio", "A(m,j)"),
    ),
    ("m", "j"),
)
IDENTITIES = StoredTable(
    "identities",
    "Sums of every kind with their short closed forms, in the plain syntax that `ledin solve` reads",
    (
        Column("identity", "text", "Its id, and its anchor on the site"),
        Column("sum", "text", "The sum"),
        Column("closed_form", "text", "What it equals"),
        Column("conditions", "text", "Where that holds, as a JSON list"),
        Column("definitions", "text", "The new sequences of the closed form, as a JSON list"),
        Column("oeis", "text", "The A-number of its values, if one is known"),
        Column("kind", "text", "The family that generated it, or “listed”"),
        Column("name", "label", "Its name, if any"),
        Column("sequences", "text", "Each symbol with the id of its sequence, like “F=fibonacci L=lucas”"),
        Column("row", "integer", "Its number, from 1"),
        Column("rows", "integer", "The number of rows in the whole table"),
    ),
    ("identity",),
)
STATEMENTS = StoredTable(
    "statements",
    "Proven facts about each sequence: its formula, laws, divisibility, bounds, limits and sums of fractions",
    (
        Column("statement", "text", "Its id, and its anchor on the site"),
        Column("sequence", "text", "The id of the sequence that it is about, if any"),
        Column("kind", "text", "explicit, law, step, divisibility, bound, limit or reciprocal"),
        Column("name", "label", "Its name, if any"),
        Column("text", "text", "The claim, in the plain syntax that `ledin check` proves"),
        Column("conditions", "text", "Where it holds, as a JSON list"),
        Column("sequences", "text", "Each symbol with the id of its sequence, like “F=fibonacci L=lucas”"),
        Column("digest", "text", "A hash of the other cells, as a changed digit may leave a claim true"),
        Column("row", "integer", "Its number, from 1"),
        Column("rows", "integer", "The number of rows in the whole table"),
    ),
    ("statement",),
)
PERIODS = StoredTable(
    "periods",
    "How each integer sequence repeats modulo m; for the Fibonacci numbers these are the Pisano periods",
    (
        _SEQUENCE,
        Column("modulus", "integer", "The modulus, from 1"),
        Column("start", "integer", "The index at which the repeat begins"),
        Column("period", "integer", "The least period"),
        Column("first_zero", "integer", "The least n ≥ 1 with a term divisible by the modulus, or empty"),
        Column("row", "integer", "Its number, from 1"),
        Column("rows", "integer", "The number of rows in the whole table"),
    ),
    ("sequence", "modulus"),
)
RANGES = StoredTable(
    "ranges",
    "What the other tables hold: every series in them is complete for m = 0..max_m",
    (
        Column("table", "text", "The name of a table"),
        Column("series", "text", "The values of its key columns, like “p=1 q=-1”, or “all”"),
        Column("max_m", "integer", "The largest m"),
    ),
    ("table", "series"),
)

COMPUTED = (CONSTANTS, POLYNOMIALS, FORMS, VARIANTS, GENERAL, EULERIAN)
NUMBERED = (IDENTITIES, STATEMENTS, PERIODS)  # each row says how many there are, so that a lost one shows
TABLES = {table.name: table for table in (SEQUENCES, *COMPUTED, *NUMBERED, RANGES)}


def without_numbers(row: Row) -> Row:
    """Return a row of a numbered table without its last two cells, `row` and `rows`."""
    return row[:-2]
