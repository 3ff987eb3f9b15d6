"""For each integer letter, the order of a recurrence that an expression obeys, read off its tree.

An expression is a sum of terms polynomial·Π root^letter, and its spectrum lists the roots and degrees that
may occur. Roots are formal: monomials in generators, such as the roots of one recurrence. If two of them are
equal as numbers, the recurrence that holds while they differ still holds, by continuity. So nothing here
needs their values. The generator "" is −1, and its exponent counts modulo 2.
"""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from itertools import chain
from typing import TypeAlias

from flint import fmpq, fmpz

from ledin.algebra.numbers.parameters import monomials, top_and_bottom
from ledin.algebra.numbers.scalars import Scalar
from ledin.algebra.numbers.surds import Surd
from ledin.algebra.numbers.traces import in_one_letter
from ledin.caches import memoised
from ledin.errors import LimitError, OutsideError
from ledin.formulas.printer import as_text
from ledin.formulas.tree import Expression, Factor, alone, base_of, is_infinite, letters_of
from ledin.questions.language.linear import (
    MAX_DIVISOR,
    Floor,
    Linear,
    Terms,
    as_linear,
    as_products,
    collected,
    floored,
    linear_of,
    single,
)
from ledin.questions.language.sequences import KnownSequence
from ledin.questions.proving.equations.binomial_sums import shape_of, varies
from ledin.questions.proving.evaluation.exact import Evaluator

MAX_ROOTS = 3000
MAX_DEGREE = 1000
_MAX_PAIRS = 40_000

Exponent: TypeAlias = int | Fraction
Root: TypeAlias = tuple[tuple[str, Exponent], ...]  # generators with their exponents
Key: TypeAlias = tuple[tuple[tuple[str, str], Exponent], ...]  # the same, under each letter


class Spectrum(dict[Key, dict[str, int]]):
    """Each root with the degree in each letter.

    It is never changed once it is made. So it is hashed by identity, and what follows from it is kept.
    """

    __hash__ = object.__hash__  # type: ignore[assignment]


_CONSTANT = Spectrum({(): {}})


@memoised(128)
def _order(spectrum: Spectrum, letter: str) -> int:
    """The number of roots for this letter, each with its multiplicity."""
    found: dict[Root, int] = {}
    for key, degrees in spectrum.items():
        root = tuple([(generator, e) for (name, generator), e in key if name == letter])
        found[root] = max(found.get(root, 0), degrees.get(letter, 0) + 1)
    return sum(found.values())


class Bound:
    """Counts the roots of trees that `prepare` has passed."""

    def __init__(self, evaluator: Evaluator, integers: frozenset[str]) -> None:
        self.evaluator, self.integers = evaluator, integers
        self._known: dict[Factor, Spectrum] = {}
        self._pairs = 0

    def orders(self, e: Expression) -> dict[str, int]:
        spectrum = self.spectrum(e)
        return {name: _order(spectrum, name) for name in sorted(letters_of(e) & self.integers)}

    def spectrum(self, e: Expression) -> Spectrum:
        return _union([self._product(map(self._factor, term.factors)) for term in e])

    def _factor(self, factor: Factor) -> Spectrum:
        if (known := self._known.get(factor)) is None:
            known = self._known[factor] = self._raised(factor)
        return known

    def _raised(self, factor: Factor) -> Spectrum:
        is_a_term = factor.kind == "call" and not factor.exponent
        if self.integers.isdisjoint(letters_of(factor.inner if is_a_term else alone(factor))):
            return _CONSTANT
        if not factor.exponent:
            return self._base(factor)
        if (exponent := self._index(factor.exponent)).terms:
            return self._along(self._root(base_of(factor)), 0, exponent)
        return self._power(self._base(factor), exponent.constant)

    def _index(self, e: Expression) -> Linear:
        return linear_of(e)

    def _root(self, base: Expression) -> Root:
        return _root_of(self.evaluator.value(base, {}))

    def _base(self, factor: Factor) -> Spectrum:
        match factor.kind:
            case "letter":
                return _along_the_letters((), 1, single(factor.text).terms)
            case "floor":
                return self._along((), 1, linear_of(base_of(factor)))
            case "call":
                w, index = self.evaluator.scope.sequences[factor.text], self._index(factor.inner)
                if not index.has_floor:
                    return _of_a_term(w, index.terms)
                return _union(self._along(root, count - 1, index) for root, count in _roots_of(w).items())
            case "fraction":
                return self._product([self.spectrum(factor.inner), _inverse(self.spectrum(factor.parts[0]))])
            case "binomial":
                return self._power(
                    _union([self.spectrum(factor.inner), _CONSTANT]), linear_of(factor.parts[0]).constant
                )
            case "sum":
                return self._sum(factor)
            case "rootsum":  # each root has generators of its own
                body, polynomial = self.spectrum(factor.inner), factor.parts[0]
                count = in_one_letter(self.evaluator.value(polynomial, {}), factor.text).degree()
                marks = (f" at root {i} of {as_text(polynomial)}" for i in range(count))
                return _collected(
                    (_key(((name, g and g + mark), e) for (name, g), e in key), powers)
                    for mark in marks
                    for key, powers in body.items()
                )
        return self.spectrum(factor.inner)

    def _sum(self, total: Factor) -> Spectrum:
        """A term with the root μ in k gives μ^limit at each limit, and one more degree where μ = 1."""
        k, factors, found = total.text, total.inner[0].factors, []
        shape = shape_of(total, factors[0]) if factors and varies(factors[0]) else None
        limits = [linear_of(limit) for limit in total.parts if not is_infinite(limit)]
        for key, degrees in self.spectrum(alone(*factors[1:]) if shape else total.inner).items():
            root, degree = (
                tuple((generator, e) for (name, generator), e in key if name == k),
                degrees.get(k, 0),
            )
            rest = tuple(entry for entry in key if entry[0][0] != k)
            kept = {n: d for n, d in degrees.items() if n != k}
            others = Spectrum({rest: kept}) if rest or kept else _CONSTANT
            if not shape:
                found += [
                    self._product([others, self._along(root, degree + (not root), at)]) for at in limits
                ]
                continue
            n = single(shape.n)
            moved = self._product([others, self._along(root, degree, n.times(shape.drift))])
            for i in range(max(shape.e, shape.e - shape.b)):
                new = ((f"root {i} of {shape.e},{shape.b} for {root}^{shape.direction}", shape.a),)
                found.append(self._product([moved, self._along(new, 0 if shape.drift else degree, n)]))
            for edge in shape.edges:
                classes, sign = (
                    self._along((), 0, floored(n, edge.period)),
                    self._along((("", 1),), 0, edge.sign),
                )
                growth = self._along((), edge.degree, n)
                found.append(
                    self._product([others, self._along(root, degree, edge.place), classes, sign, growth])
                )
        return _union(found)

    def _along(self, root: Root, degree: int, linear: Linear) -> Spectrum:
        """Of root^linear times a polynomial in it.

        Under a floor over d, a root gives way to all its d-th roots.
        """
        found = [_along_the_letters(root, degree, linear.terms)]
        for name, c in linear.terms:
            if isinstance(name, Floor):
                if (d := name.divisor) > MAX_DIVISOR:
                    raise LimitError(f"the divisor in a floor is past the limit of {MAX_DIVISOR}")
                part = tuple((generator, Fraction(e * c, d)) for generator, e in root)
                turned = ((*part, ("", Fraction(2 * j, d))) for j in range(d))
                found.append(_union(self._along(one, degree, name.inner) for one in turned))
        return self._product(found) if found[1:] else found[0]

    def _power(self, spectrum: Spectrum, exponent: int) -> Spectrum:
        assert exponent >= 0, "prepare turns a negative power into a fraction"
        if len(spectrum) == 1:
            return _power_of_one_root(spectrum, exponent)
        if exponent > MAX_DEGREE:
            raise _too_large()
        return self._product([spectrum] * exponent)

    def _product(self, spectra: Iterable[Spectrum]) -> Spectrum:
        product = _CONSTANT
        for spectrum in spectra:
            if product is _CONSTANT or spectrum is _CONSTANT:
                product = spectrum if product is _CONSTANT else product
                continue
            self._pairs += len(product) * len(spectrum)
            if self._pairs > _MAX_PAIRS:
                raise _too_large()
            product = _times(product, spectrum)
        return product


class SteppedBound(Bound):
    """In the letter n, while the letters in `fixed` are any integers.

    An index m·n is then linear, and the root α of its sequence gives way to α^m, a generator of its own. So
    is a base such as F(m). The order that follows holds for every m.
    """

    def __init__(self, evaluator: Evaluator, integers: frozenset[str], fixed: frozenset[str]) -> None:
        super().__init__(evaluator, integers - fixed)
        self.fixed = fixed

    def _index(self, e: Expression) -> Linear:
        if linear := as_linear(e):
            return linear
        terms = []
        for letters, c in (as_products(e) or {}).items():
            if moving := [(name, degree) for name, degree in letters if name not in self.fixed]:
                if moving[1:] or moving[0][1] > 1:
                    raise OutsideError(f"{as_text(e)} is linear in no letter")
                terms.append(
                    (
                        f"{moving[0][0]} {[p for p in letters if p != moving[0]]}"
                        if letters[1:]
                        else moving[0][0],
                        c,
                    )
                )
        return Linear(collected(terms or [(min(self.fixed), 1)]))

    def _raised(self, factor: Factor) -> Spectrum:
        if (
            not factor.exponent
            or not letters_of(factor.exponent)
            or letters_of(base_of(factor)).isdisjoint(self.integers)
        ):
            return super()._raised(factor)
        raise OutsideError(f"{as_text(alone(factor))} obeys no recurrence")

    def _root(self, base: Expression) -> Root:
        return super()._root(base) if letters_of(base).isdisjoint(self.fixed) else ((as_text(base), 1),)


@memoised(256)
def _along_the_letters(root: Root, degree: int, terms: Terms) -> Spectrum:
    """As `Bound._along`, for the terms that are no floors. A degree in m·n is one in the letter n."""
    plain = [(name, c) for name, c in terms if not isinstance(name, Floor)]
    key = _key((_place(name, generator), e * c) for name, c in plain for generator, e in root)
    return Spectrum({key: {_place(name, "")[0]: degree for name, _ in plain if degree}})


@memoised(256)
def _of_a_term(w: KnownSequence, terms: Terms) -> Spectrum:
    """A shift of the index changes no root."""
    return _union(_along_the_letters(root, count - 1, terms) for root, count in _roots_of(w).items())


def _place(name: str, generator: str) -> tuple[str, str]:
    """The name of a letter may be followed by the fixed letters that multiply it."""
    letter, _, step = name.partition(" ")
    return letter, f"{generator}^{step}" if step else generator


def _inverse(spectrum: Spectrum) -> Spectrum:
    """Of a product of powers c^linear. Under a floor that has several roots, and 1/c has their inverses."""
    assert not any(spectrum.values()), "prepare clears every other denominator"
    return Spectrum({_key((place, -e) for place, e in key): {} for key in spectrum})


def _key(entries: Iterable[tuple[tuple[str, str], Exponent]]) -> Key:
    total: dict[tuple[str, str], Exponent] = defaultdict(int)
    for place, e in entries:
        total[place] = total[place] + e if place[1] else (total[place] + e) % 2
    return tuple(sorted([entry for entry in total.items() if entry[1]]))


@memoised(1024)
def _joined(a: Key, b: Key) -> Key:
    return _key((*a, *b)) if a and b else a or b


def _added(left: dict[str, int], right: dict[str, int]) -> dict[str, int]:
    if not (left and right):
        return left or right
    return left | {name: degree + left.get(name, 0) for name, degree in right.items()}


@memoised(256)
def _times(left: Spectrum, right: Spectrum) -> Spectrum:
    return _collected(
        [(_joined(a, b), _added(low, high)) for a, low in left.items() for b, high in right.items()]
    )


@memoised(64)
def _power_of_one_root(spectrum: Spectrum, exponent: int) -> Spectrum:
    ((key, degrees),) = spectrum.items()
    raised = {name: degree * exponent for name, degree in degrees.items()}
    return _collected([(_key((place, e * exponent) for place, e in key), raised)])


def _union(spectra: Iterable[Spectrum]) -> Spectrum:
    distinct = tuple(dict.fromkeys(spectra))
    return distinct[0] if len(distinct) == 1 else _of_all(distinct)


@memoised(128)
def _of_all(spectra: tuple[Spectrum, ...]) -> Spectrum:
    return _collected(chain.from_iterable(map(dict.items, spectra)))


def _collected(entries: Iterable[tuple[Key, dict[str, int]]]) -> Spectrum:
    """Each root once, with its highest degrees."""
    union = Spectrum()
    for key, degrees in entries:
        if degrees and max(degrees.values()) > MAX_DEGREE + 10:
            raise LimitError(f"the degree is past the limit of {MAX_DEGREE:,}")
        if (known := union.setdefault(key, degrees)) != degrees:
            union[key] = known | {name: max(degree, known.get(name, 0)) for name, degree in degrees.items()}
        elif len(union) > MAX_ROOTS:
            raise _too_large()
    return union


def _too_large() -> LimitError:
    return LimitError(
        "the recurrence of this formula is past the limit of size: lower a power, or use fewer factors"
    )


@memoised(64)
def _roots_of(w: KnownSequence) -> dict[Root, int]:
    """The roots of its recurrence with their multiplicities. An added constant brings the root 1.

    The last root follows from the others, as their product is ± the last coefficient.
    """
    c = w.coefficients
    name = str(c)
    free: list[Root] = [((f"root {i} of {name}", 1),) for i in range(len(c) - 1)]
    last = (*_root_of(c[-1] if len(c) % 2 else -c[-1]), *((root[0][0], -1) for root in free))
    roots = [*free, _merged(last), *([()] if w.constant else [])]
    return {root: roots.count(root) for root in roots}


def _merged(root: Root) -> Root:
    """The one spelling of a root, so that equal ones are counted together."""
    return tuple((generator, e) for (_, generator), e in _key((("", generator), e) for generator, e in root))


def _root_of(value: Scalar) -> Root:
    """Any way to write a value as a product would do. A finer one lets more roots be seen to be equal."""
    if isinstance(value, fmpq):
        return _primes_of(value.p, 1) + _primes_of(value.q, -1)
    if isinstance(value, Surd):
        return ((repr(value), 1),)
    root: list[tuple[str, Exponent]] = []
    for polynomial, side in zip(top_and_bottom(value), (1, -1), strict=True):
        if len(polynomial) > 1:
            root.append((str(polynomial), side))
        else:
            ((powers, c),) = monomials(polynomial)
            root += [(name, side * e) for name, e in (*powers, *_root_of(c))]
    return tuple(root)


@memoised(256)
def _primes_of(whole: fmpz, exponent: int) -> Root:
    """Of whole^exponent, with −1 among them. A long number is left as it is."""
    primes = abs(whole).factor() if whole.bit_length() < 40 else [(abs(whole), 1)]
    return ((("", 1),) if whole < 0 else ()) + tuple(
        (str(prime), exponent * count) for prime, count in primes
    )
