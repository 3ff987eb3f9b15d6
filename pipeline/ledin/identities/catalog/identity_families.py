"""The sums that the keys of [identities] generate.

A row's id is its anchor on the site, and never changes.
"""

from collections.abc import Iterable, Iterator, Mapping
from itertools import combinations_with_replacement

from ledin.algebra.numbers.polynomials import power_of_k
from ledin.algebra.recurrences.recurrence import NamedSequence
from ledin.catalog.model import Entry, Identity
from ledin.formulas.printer import as_text
from ledin.sums.formula import summand_expression, variant_code
from ledin.sums.limits import states
from ledin.sums.summand import Summand

_FEW_STATES = 4  # a variant with more has long forms, and gets only m = 0

# For each key: the end of the id, the sum, and the highest order that gets it.
OF_ONE = {
    "shifted": [
        ("between", "sum(k=a..b) {w}(k)", 6),
        ("shifted", "sum(k=1..n) {w}(k + r)", 6),
        ("descending", "sum(k=1..n) (n - k + 1)*{w}(k)", 6),
    ],
    "neighbours": [
        ("neighbours", "sum(k=1..n) {w}(k)*{w}(k + 1)", 4),
        ("two-apart", "sum(k=1..n) {w}(k)*{w}(k + 2)", 3),
        ("alternating-neighbours", "sum(k=1..n) (-1)^k*{w}(k)*{w}(k + 1)", 3),
        ("k-neighbours", "sum(k=1..n) k*{w}(k)*{w}(k + 1)", 2),
        ("neighbours-to-2n", "sum(k=1..2*n) {w}(k)*{w}(k + 1)", 2),
        ("three-neighbours", "sum(k=1..n) {w}(k)*{w}(k + 1)*{w}(k + 2)", 2),
    ],
    "binomial": [
        ("binomial", "sum(k=0..n) binomial(n, k)*{w}(k)", 4),
        ("alternating-binomial", "sum(k=0..n) (-1)^k*binomial(n, k)*{w}(k)", 4),
        ("binomial-even", "sum(k=0..n) binomial(n, k)*{w}(2*k)", 3),
        ("alternating-binomial-even", "sum(k=0..n) (-1)^k*binomial(n, k)*{w}(2*k)", 2),
        ("binomial-2k", "sum(k=0..n) binomial(n, k)*2^k*{w}(k)", 2),
        ("k-binomial", "sum(k=0..n) k*binomial(n, k)*{w}(k)", 2),
        ("binomial-convolution", "sum(k=0..n) binomial(n, k)*{w}(k)*{w}(n - k)", 2),
    ],
    "weighted": [
        ("weighted", "sum(k=0..n) {w}(k)*x^k", 4),
        ("series", "sum(k=0..inf) {w}(k)*x^k", 10),
        ("k-series", "sum(k=0..inf) k*{w}(k)*x^k", 4),
        ("even-series", "sum(k=0..inf) {w}(2*k)*x^k", 4),
        ("odd-series", "sum(k=0..inf) {w}(2*k + 1)*x^k", 4),
        ("squares-series", "sum(k=0..inf) {w}(k)^2*x^k", 3),
        ("neighbours-series", "sum(k=0..inf) {w}(k)*{w}(k + 1)*x^k", 2),
    ],
}
# The kind, the end of the id, the sum, and whether a sequence is also paired with itself.
_OF_TWO = [
    ("convolution", "convolution", "sum(k=0..n) {v}(k)*{w}(n - k)", True),
    ("convolution", "alternating-convolution", "sum(k=0..n) (-1)^k*{v}(k)*{w}(n - k)", True),
    ("product", "product", "sum(k=1..n) {v}(k)*{w}(k)", False),
    ("product", "alternating-product", "sum(k=1..n) (-1)^k*{v}(k)*{w}(k)", False),
]
_MAX_PAIRED_ORDER = 4
# What the pages call each, by the end of its id.
TITLES = {
    "between": "Sum of {w} between two indices",
    "shifted": "Sum of {w} with a shift r",
    "descending": "Sum of {w} with descending weights",
    "neighbours": "Products of neighbouring {w}",
    "two-apart": "Products of {w} two apart",
    "alternating-neighbours": "Alternating products of neighbouring {w}",
    "k-neighbours": "Products of neighbouring {w}, times k",
    "neighbours-to-2n": "Products of neighbouring {w}, up to 2n",
    "three-neighbours": "Products of three neighbouring {w}",
    "binomial": "Binomial sum of {w}",
    "alternating-binomial": "Alternating binomial sum of {w}",
    "binomial-even": "Binomial sum of {w} at even indices",
    "alternating-binomial-even": "Alternating binomial sum of {w} at even indices",
    "binomial-2k": "Binomial sum of {w}, with weight 2",
    "k-binomial": "Binomial sum of {w}, times k",
    "binomial-convolution": "Binomial convolution of {w}",
    "weighted": "Sum of {w}, with weight x",
    "series": "Generating function of {w}",
    "k-series": "Generating function of {w}, times k",
    "even-series": "Generating function of {w} at even indices",
    "odd-series": "Generating function of {w} at odd indices",
    "squares-series": "Generating function of the squares of {w}",
    "neighbours-series": "Generating function of the products of neighbouring {w}",
    "convolution": "Convolution of {v} with {w}",
    "alternating-convolution": "Alternating convolution of {v} with {w}",
    "product": "Products of {v} and {w}",
    "alternating-product": "Alternating products of {v} and {w}",
}


def tabulated_sum(symbol: str, g: Summand, m: int) -> str:
    return f"sum(k=1..n) {as_text(summand_expression(g, power_of_k(m)), symbol)}"


def short_forms(entry: Entry, symbol: str, max_m: int, variants_max_m: int) -> Iterator[Identity]:
    """Up to these m, where −1 is for none."""
    for g, top in ({Summand(entry.sequence.w): entry.max_m} | dict(entry.variants)).items():
        limit = (
            max_m if g.is_plain else variants_max_m if states(g) <= _FEW_STATES else min(variants_max_m, 0)
        )
        for m in range(min(top, limit) + 1):
            name = entry.sequence.id
            yield Identity(
                f"{name}_{variant_code(g)}m{m}", tabulated_sum(symbol, g, m), "short", about=(name,)
            )


def of_one(key: str, sequence: NamedSequence, symbol: str) -> Iterator[Identity]:
    for ending, pattern, max_order in OF_ONE[key]:
        if sequence.w.order <= max_order:
            yield Identity(f"{sequence.id}_{ending}", pattern.format(w=symbol), key, about=(sequence.id,))


def of_pairs(sequences: Iterable[NamedSequence], symbols: Mapping[str, str]) -> Iterator[Identity]:
    paired = (sequence for sequence in sequences if sequence.w.order <= _MAX_PAIRED_ORDER)
    for v, w in combinations_with_replacement(paired, 2):
        for kind, ending, pattern, with_itself in _OF_TWO:
            if with_itself or v is not w:
                total = pattern.format(v=symbols[v.id], w=symbols[w.id])
                yield Identity(f"{v.id}_{w.id}_{ending}", total, kind, about=(v.id, w.id))
