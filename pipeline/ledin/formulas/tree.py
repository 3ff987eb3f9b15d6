"""The one tree for expressions: a sum of terms, each a number times factors.

Numbers are held as digits, so a long one is converted once for all languages. The functions here build a
tree without any arithmetic, and give the same one for every spelling: brackets that change nothing are
dropped, and a fraction takes in the factors before it, as a*b/c does.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Literal, NamedTuple, TypeAlias

from flint import fmpq, fmpz

from ledin.caches import memoised
from ledin.errors import LimitError

Kind: TypeAlias = Literal[
    "letter",  # text
    "number",  # text
    "imaginary",
    "infinity",
    "dots",  # as in 1 + 2 + … + n, until they are read as a sum
    "call",  # text(inner), a term of a sequence. Without a text, of the one sequence of a formula
    "group",  # (inner)
    "fraction",  # inner/parts[0]
    "floor",  # floor(inner)
    "binomial",  # binomial(inner, parts[0])
    "function",  # text(inner, *parts), such as sqrt or mod. A constant such as phi has no inner
    "sum",  # Σ(text = parts[0]..parts[1]) inner
    "limit",  # lim(text → ∞) inner
    "rootsum",  # Σ(parts[0] = 0) inner, where both are in the letter text
    "root",  # the largest real root of inner, a polynomial in the letter text
]
BINDERS: tuple[Kind, ...] = ("sum", "limit", "rootsum", "root")  # each has a letter of its own


class Factor(NamedTuple):
    kind: Kind
    text: str = ""
    inner: Expression = ()
    exponent: Expression = ()  # empty for none
    parts: tuple[Expression, ...] = ()


class Term(NamedTuple):
    """± numerator/denominator times the factors. A numerator or a denominator 1 is left empty."""

    negative: bool
    numerator: str
    denominator: str
    factors: tuple[Factor, ...]

    @property
    def coefficient(self) -> fmpq:
        return rational(self.negative, self.numerator, self.denominator)


Expression: TypeAlias = tuple[Term, ...]


@memoised(1024)
def rational(negative: bool, numerator: str, denominator: str) -> fmpq:
    """The number with these digits."""
    value = fmpq(fmpz(numerator or 1), fmpz(denominator)) if denominator else fmpq(fmpz(numerator or 1))
    return -value if negative else value


def number(value: int | fmpq) -> Expression:
    return _fraction(value.p, value.q) if isinstance(value, fmpq) else _fraction(fmpz(value), 1)


@memoised(512)
def _fraction(top: fmpz, bottom: int | fmpz) -> Expression:
    digits = top.str()
    return (Term(digits[0] == "-", digits.lstrip("-"), "" if bottom == 1 else str(bottom), ()),)


def alone(*factors: Factor) -> Expression:
    return (Term(False, "" if factors else "1", "", factors),)


@memoised(256)
def variable(name: str) -> Expression:
    return alone(Factor("letter", name))


ONE = number(1)
INFINITY = alone(Factor("infinity"))


def only_factor(e: Expression) -> Factor | None:
    """The factor that is all of e, if there is one."""
    if len(e) != 1:
        return None
    negative, numerator, denominator, factors = e[0]
    return None if negative or numerator or denominator or len(factors) != 1 else factors[0]


def is_a_letter(e: Expression) -> bool:
    factor = only_factor(e)
    return bool(factor and factor.kind == "letter" and not factor.exponent)


def is_infinite(limit: Expression) -> bool:
    return (factor := only_factor(limit)) is not None and factor.kind == "infinity"


def as_term(e: Expression) -> Term:
    return e[0] if len(e) == 1 else Term(False, "", "", (Factor("group", inner=e),))


def ungrouped(e: Expression) -> Expression:
    factor = only_factor(e)
    return factor.inner if factor and factor.kind == "group" and not factor.exponent else e


def negated(e: Expression) -> Expression:
    negative, numerator, denominator, factors = as_term(e)
    term = Term(not negative, numerator, denominator, factors)
    return ungrouped((term,)) if negative else (term,)


def multiplied(left: Expression, right: Expression) -> Expression:
    """Return left·right as it is read from left to right: a·(b/c) is (a·b)/c."""
    a, b = as_term(left), as_term(right)
    product = Term(a.negative != b.negative, a.numerator, a.denominator, a.factors)
    rest = b.factors
    if b.numerator:
        product = _with_factors(product, (Factor("number", b.numerator),))
        if b.denominator:
            (product,) = divided((product,), (Term(False, b.denominator, "", ()),))
    elif rest[0].kind == "fraction":
        fraction, rest = rest[0], rest[1:]
        (product,) = divided(multiplied((product,), fraction.inner), fraction.parts[0])
    return (_with_factors(product, rest),)


def _with_factors(term: Term, more: tuple[Factor, ...]) -> Term:
    return Term(term.negative, term.numerator, term.denominator, term.factors + more)


def times(*operands: Expression) -> Expression:
    """As `multiplied`, without factors 1."""
    product = ONE
    for operand in operands:
        product = operand if product == ONE else product if operand == ONE else multiplied(product, operand)
    return product


def divided(top: Expression, bottom: Expression) -> Expression:
    negative = len(top) == 1 and top[0].negative
    top = negated(top) if negative else top
    if _is_whole(top) and _is_whole(bottom) and bottom[0].numerator not in ("0", "1"):
        return (Term(negative, top[0].numerator, bottom[0].numerator, ()),)
    return (Term(negative, "", "", (Factor("fraction", inner=top, parts=(bottom,)),)),)


def _is_whole(e: Expression) -> bool:
    return len(e) == 1 and not (e[0].negative or e[0].denominator or e[0].factors)


def power(base: Expression, exponent: Expression) -> Expression:
    factor = Factor("number", base[0].numerator) if _is_whole(base) else only_factor(base)
    if factor is None or factor.exponent or factor.kind in ("fraction", "sum", "limit"):
        return alone(Factor("group", "", base, exponent))
    return alone(Factor(factor.kind, factor.text, factor.inner, exponent, factor.parts))


def summed(letter: str, low: Expression, high: Expression, body: Expression) -> Expression:
    return alone(Factor("sum", letter, body, parts=(low, high)))


def function(name: str, inner: Expression = (), *parts: Expression) -> Expression:
    return alone(Factor("function", name, inner, (), parts))


def is_function(e: Expression, *names: str) -> bool:
    """Whether all of e is one of these."""
    factor = only_factor(e)
    return factor is not None and factor.kind == "function" and factor.text in names and not factor.exponent


def sides_of_a_remainder(factor: Factor) -> tuple[Expression, Expression]:
    """What stands before and after mod, in brackets where its extent would not be clear."""
    dividend, modulus = factor.inner, factor.parts[0]
    return (
        alone(Factor("group", inner=dividend)) if dividend[1:] else dividend,
        modulus if _is_whole(modulus) or only_factor(modulus) else alone(Factor("group", inner=modulus)),
    )


def base_of(factor: Factor) -> Expression:
    """The factor without its exponent."""
    if factor.kind == "number":
        return (Term(False, factor.text, "", ()),)
    if factor.kind == "group":
        return factor.inner
    return (Term(False, "", "", (Factor(*factor[:3], (), factor.parts) if factor.exponent else factor,)),)


def children(factor: Factor) -> tuple[Expression, ...]:
    return factor.inner, factor.exponent, *factor.parts


@memoised(512)
def walk(e: Expression) -> tuple[Factor, ...]:
    """Every factor, each before those within it."""
    found: list[Factor] = []
    for term in e:
        for factor in term.factors:
            found.append(factor)
            if factor.inner:
                found += walk(factor.inner)
            if factor.exponent:
                found += walk(factor.exponent)
            for part in factor.parts:
                found += walk(part)
    return tuple(found)


def holds(e: Expression, *kinds: Kind) -> bool:
    """Whether it has a factor of one of these kinds, at any depth."""
    return not _kinds_in(e).isdisjoint(kinds)


@memoised(128)
def _kinds_in(e: Expression) -> frozenset[Kind]:
    return frozenset([factor.kind for factor in walk(e)])


@memoised(512)
def letters_of(e: Expression) -> frozenset[str]:
    """The letters that nothing within e binds."""
    found: set[str] = set()
    for term in e:
        for kind, text, inner, exponent, parts in term.factors:
            if kind == "letter":
                found.add(text)
            elif inner:
                found |= letters_of(inner) - {text} if kind in BINDERS else letters_of(inner)
            if exponent:
                found |= letters_of(exponent)
            for part in parts:
                found |= letters_of(part) - {text} if kind == "rootsum" else letters_of(part)
    return frozenset(found)


@memoised(128)
def calls_in(e: Expression, symbol: str = "") -> tuple[Factor, ...]:
    """Its terms of this sequence, or else of any."""
    return tuple([factor for factor in walk(e) if factor.kind == "call" and symbol in ("", factor.text)])


def monomials_of(e: Expression) -> list[dict[str, int]] | None:
    """The exponents in each term, if e is a long polynomial that is multiplied out. Otherwise None."""
    return _monomials(e) if len(e) >= 8 else None


@memoised(256)
def _monomials(e: Expression) -> list[dict[str, int]] | None:
    found: list[dict[str, int]] = []
    for term in e:
        found.append({})
        for kind, name, _, exponent, _ in term.factors:
            if kind != "letter" or (
                exponent and not (_is_whole(exponent) and len(exponent[0].numerator) < 5)
            ):
                return None
            found[-1][name] = found[-1].get(name, 0) + int(exponent[0].numerator if exponent else 1)
    return found or None


def rebuilt(factor: Factor, change: Callable[[Expression], Expression]) -> Expression:
    """The factor with each expression in it changed."""
    inner, parts = factor.inner and change(factor.inner), factor.parts and tuple(map(change, factor.parts))
    if factor.kind == "fraction":
        return divided(inner, parts[0])
    base = base_of(Factor(factor.kind, factor.text, inner, (), parts))
    return power(base, change(factor.exponent)) if factor.exponent else base


def mapped(e: Expression, change: Callable[[Factor], Expression]) -> Expression:
    """e with each of its own factors changed."""
    terms: list[Term] = []
    for term in e:
        product: Expression = (Term(False, term.numerator, term.denominator, ()),) if term.numerator else ONE
        for factor in term.factors:
            product = times(product, change(factor))
        terms.append(as_term(negated(product) if term.negative else product))
    return ungrouped(tuple(terms))


def substituted(e: Expression, values: Mapping[str, Expression]) -> Expression:
    """Return e with its free letters replaced, all at once."""
    if letters_of(e).isdisjoint(values):
        return e

    def change(factor: Factor) -> Expression:
        if factor.kind == "letter" and factor.text in values:
            base = values[factor.text]
            return power(base, substituted(factor.exponent, values)) if factor.exponent else base
        if factor.kind in BINDERS:
            return _substituted_binder(factor, values)
        return rebuilt(factor, lambda child: substituted(child, values))

    return mapped(e, change)


def _substituted_binder(factor: Factor, values: Mapping[str, Expression]) -> Expression:
    """Return the same for a sum or its like. Its own letter is renamed where it would capture one."""
    name = factor.text
    free = letters_of(factor.inner) - {name}
    inside = {key: value for key, value in values.items() if key in free}
    incoming = frozenset[str]().union(*map(letters_of, inside.values()))
    if name in incoming:
        name = fresh_letter(incoming | {f.text for f in walk(alone(factor))} | set(values))
        inside[factor.text] = variable(name)
    in_the_parts = inside if factor.kind == "rootsum" else values  # the limits of a sum are outside it
    parts = tuple(substituted(part, in_the_parts) for part in factor.parts)
    exponent = substituted(factor.exponent, values)
    return alone(Factor(factor.kind, name, substituted(factor.inner, inside), exponent, parts))


def replaced(e: Expression, change: Callable[[Factor], Expression | None]) -> Expression:
    """With each outermost factor replaced for which `change` has something. It sees no exponent."""

    def one(factor: Factor) -> Expression:
        if (new := change(factor._replace(exponent=()) if factor.exponent else factor)) is None:
            return rebuilt(factor, lambda child: replaced(child, change))
        return power(new, replaced(factor.exponent, change)) if factor.exponent else new

    return mapped(e, one)


def apart(e: Expression, taken: frozenset[str], names: frozenset[str]) -> Expression:
    """Return e with a letter of its own for each sum whose letter also means something else around it.

    `taken` holds the letters with a meaning outside e, and `names` all that a new letter must not be.
    """
    if not (holds(e, *BINDERS) and any(_clashes(factor, taken) for factor in walk(e))):
        return e
    return replaced(e, lambda factor: _renamed(factor, taken, names) if factor.kind in BINDERS else None)


def _clashes(factor: Factor, taken: frozenset[str]) -> bool:
    """Return whether it binds a letter that is taken, or that is bound again within it."""
    if factor.kind not in BINDERS:
        return False
    return factor.text in taken or any(
        f.kind in BINDERS and f.text == factor.text for f in walk(factor.inner)
    )


def _renamed(binder: Factor, taken: frozenset[str], names: frozenset[str]) -> Expression:
    name = fresh_letter(taken | names) if binder.text in taken else binder.text
    renaming = {binder.text: variable(name)} if name != binder.text else {}
    if binder.kind == "rootsum":
        parts = tuple(substituted(part, renaming) for part in binder.parts)
    else:
        parts = tuple(apart(part, taken, names) for part in binder.parts)
    inner = apart(substituted(binder.inner, renaming), taken | {name}, names)
    return alone(Factor(binder.kind, name, inner, (), parts))


def fresh_letter(taken: frozenset[str] | set[str], preferred: str = "kjitsuvghdzyrecomnxABCDEIKOWXYZ") -> str:
    if not (name := next((name for name in preferred if name not in taken), "")):
        raise LimitError("the formula is past the limit of letters")
    return name
