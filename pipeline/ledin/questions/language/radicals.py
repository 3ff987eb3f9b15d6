"""Numbers with square roots as a book prints them: (1 + sqrt(3))/2, phi^2, and a factor 1/sqrt(5)."""

from collections.abc import Callable, Iterable
from functools import reduce
from typing import Any, TypeAlias

from flint import fmpq, fmpq_poly

from ledin.algebra.numbers.exact import ONE
from ledin.algebra.numbers.parameters import Rational, quotient, top_and_bottom
from ledin.algebra.numbers.scalars import Scalar, Vector, rationals
from ledin.algebra.numbers.surds import PHI, Key, Surd, parts_of, radicand, root_of
from ledin.caches import memoised, once
from ledin.formulas import tree
from ledin.formulas.printer import length
from ledin.formulas.tree import (
    Expression,
    Term,
    divided,
    function,
    negated,
    number,
    only_factor,
    power,
    times,
)
from ledin.questions.language.functions import CONSTANTS, is_whole
from ledin.questions.language.linear import Linear

Plain: TypeAlias = Callable[[Any], Expression]  # prints a value without roots

_PHI_POWERS = 12


def radical_tree(value: Scalar, plain: Plain = number) -> Expression:
    return _with_roots(value, plain) if isinstance(value, Surd) else plain(value)


@memoised(32)
def _with_roots(value: Surd, plain: Plain) -> Expression:
    parts = sorted(value.parts.items(), key=lambda part: _place(part[0]))
    terms = [(c, function("sqrt", plain(radicand(key))) if key else tree.ONE) for key, c in parts]
    ways = [_collected(terms, plain)]
    if value.generators == [5]:
        b = value.parts[frozenset([5])] * 2
        if isinstance(b, fmpq) and b.q == 1 and b.p % 2 and is_whole(rest := value - PHI * b):
            ways.append(_added([(b, function("phi")), (rest, tree.ONE)], plain))
        if (found := as_power(value)) and abs(found[1]) < 4:
            ways.insert(0, found[0] if found[1] == 1 else power(found[0], number(found[1])))
    return shortest_of(ways)


@memoised(64)
def _place(key: Key) -> tuple[int, str]:
    return len(key), str(sorted(map(str, key)))


def as_power(value: Scalar) -> tuple[Expression, int] | None:
    """For a power of φ or of ψ: which of them, and the exponent."""
    return _powers().get(value) if isinstance(value, Surd) and value.generators == [5] else None


def raised_to(value: Scalar, exponent: Linear, plain: Plain = number) -> Expression:
    base, step = as_power(value) or (radical_tree(value, plain), 1)
    return tree.ONE if value == 1 else power(base, exponent.times(step).tree())


def combination_tree(terms: list[tuple[Scalar, Expression]], plain: Plain = number) -> Expression:
    """Σ c·e, with whichever common factor makes it shortest."""
    terms = [term for term in terms if term[0]]
    if len(terms) < 2:
        return _scaled(*terms[0], plain) if terms else number(0)
    values, parts = [c for c, _ in terms], [e for _, e in terms]
    scales: Vector = [_content(values), ONE]
    first = values[0]
    if not any(isinstance(c / first, Surd) for c in values[1:]):
        scales.append(first)
    if isinstance(first, Surd):
        root = root_of(max(first.parts, key=len))
        scales.append(_content([c * root for c in values]) / root)
    ways = [(scale, [c / scale for c in values]) for i, scale in enumerate(scales) if scale not in scales[:i]]
    if isinstance(first, Surd) and len(terms) == 2:
        # A layout with roots is costly, so those with many more digits are passed over.
        sizes = [_digits(scale) + sum(map(_digits, rest)) for scale, rest in ways]
        ways = [way for way, size in zip(ways, sizes, strict=True) if size <= min(sizes) + 2]
    return shortest_of(
        [_scaled(scale, _added(zip(rest, parts, strict=True), plain), plain) for scale, rest in ways]
    )


@once
def _powers() -> dict[Scalar, tuple[Expression, int]]:
    return {
        value**h: (function(name), h) for name, value in CONSTANTS.items() for h in range(1, _PHI_POWERS + 1)
    }


def _collected(terms: list[tuple[Rational, Expression]], plain: Plain) -> Expression:
    scale = _content([c for c, _ in terms])
    scales = (
        [ONE] if scale == 1 else [scale, ONE] if isinstance(scale, fmpq) and scale.q != 1 else [ONE, scale]
    )
    return shortest_of([_scaled(s, _added([(c / s, e) for c, e in terms], plain), plain) for s in scales])


def _content(values: Iterable[Scalar]) -> Rational:
    """What all their parts are whole multiples of."""
    parts = [c for value in values for c in parts_of(value).values()]
    if plain := rationals(parts):
        return content(plain)
    sides = list(map(top_and_bottom, parts))
    top, bottom = reduce(lambda a, b: (a[0].gcd(b[0]), a[1] * b[1] / a[1].gcd(b[1])), sides)
    scale = quotient(top, bottom)
    numbers = [
        c for above, below in sides for c in top_and_bottom(quotient(above, below) / scale)[0].coeffs()
    ]
    return scale * content(numbers)


def content(numbers: list[fmpq]) -> fmpq:
    """The largest number that they are all whole multiples of."""
    together = fmpq_poly(numbers)
    return fmpq(together.numer().content(), together.denom())


def _added(terms: Iterable[tuple[Scalar, Expression]], plain: Plain) -> Expression:
    return positive_first([term for c, e in terms if c for term in _scaled(c, e, plain)])


def positive_first(terms: list[Term]) -> Expression:
    place = next((i for i, term in enumerate(terms) if not term.negative), 0) if terms[0].negative else 0
    return (terms[place], *terms[:place], *terms[place + 1 :])


def _scaled(c: Scalar, e: Expression, plain: Plain) -> Expression:
    """A denominator stands last. It may be a root."""
    if c == 1:
        return e
    found = in_front(radical_tree(c, plain), e)
    if not isinstance(c, Surd) or len(c.parts) > 1 or e == tree.ONE:
        return found
    ((key, size),) = c.parts.items()
    return shortest_of(
        [in_front(plain(size * radicand(key)), e, function("sqrt", plain(radicand(key)))), found]
    )


def over(top: Expression, below: Expression) -> Expression:
    """As one fraction, also where the top is one already."""
    if len(top) == 1 and not top[0].numerator and [f.kind for f in top[0].factors] == ["fraction"]:
        fraction = top[0].factors[0]
        whole = divided(fraction.inner, times(fraction.parts[0], below))
        return negated(whole) if top[0].negative else whole
    return divided(top, below)


def in_front(scale: Expression, e: Expression, below: Expression = tree.ONE) -> Expression:
    """scale·e/below, over one bar."""
    if e == tree.ONE:
        return scale
    is_negative = scale[0].negative and all(term.negative for term in scale)
    top = tuple([Term(False, *term[1:]) for term in scale]) if is_negative else scale
    if (factor := only_factor(top)) and factor.kind == "fraction":
        top, below = factor.inner, times(factor.parts[0], below)
    elif len(top) == 1 and top[0].denominator:
        above, under = ((Term(False, digits, "", ()),) for digits in top[0][1:3])
        top, below = above, times(under, below)
    product = times(top, e) if below == tree.ONE else over(times(top, e), below)
    return negated(product) if is_negative else product


def _digits(value: Scalar) -> int:
    """Near the length of it as a factor."""
    total, parts = 0, parts_of(value)
    for key, c in parts.items():
        digits = str(c).lstrip("-")
        total += (8 if key else 0) + (0 if digits == "1" and (key or len(parts) == 1) else len(digits) + 1)
    return total


def shortest_of(ways: list[Expression]) -> Expression:
    return min(ways, key=length) if ways[1:] else ways[0]
