"""A number as people type it in an option or a catalog: 3, −2/3, 0.5, 1e17, 1+2i, 10^9+7, or 2x+1."""

import re
from collections.abc import Mapping
from math import comb
from typing import Generic, Protocol, TypeVar

from flint import fmpq, fmpz

from ledin.algebra.numbers.exact import ONE, Number, parts
from ledin.algebra.numbers.gaussian import IMAGINARY_UNIT, Constant, Gaussian
from ledin.algebra.numbers.quotient import Quotient, letter
from ledin.errors import InputError, quoted

MAX_DIGITS = 100
MAX_DEGREE = 20  # of a formula in letters
MINUS_SIGNS = str.maketrans(dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014\ufe63\uff0d", "-"))

_MAX_CHARACTERS = 1000
_WORKING_BITS = 40  # for each digit of the limit, in what is met on the way, as in 10^100 - 1
_MAX_TERMS = 20_000  # of a polynomial on the way
_MAX_NESTING = 50
_TOKEN = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?|[A-Za-z]+|\*\*|\S")

Made = TypeVar("Made")


def parse_number(text: str, digits: int = MAX_DIGITS) -> Constant:
    """Read an integer, a fraction, a decimal, a Gaussian rational or arithmetic on them, exactly.

    >>> [str(parse_number(text)) for text in ("0.1", "−2/6", "1e3", "1 + 2i", "-i/2", "10^9+7")]
    ['1/10', '-1/3', '1000', '1+2i', '-1/2i', '1000000007']
    """
    if len(text) < min(digits, 20) and re.fullmatch("-?[0-9]+", text):
        return fmpq(int(text))
    value = _value(Reader(text, _Arithmetic(text, digits, 0, {}), takes_letters=False), digits)
    assert not isinstance(value, Quotient)
    return value


def parse_formula(
    text: str, values: Mapping[str, Number] = {}, digits: int = MAX_DIGITS, degree: int = MAX_DEGREE
) -> Number:
    """Read the same with letters, of which `values` may give some.

    >>> parse_formula("2x(x + 1)"), parse_formula("k^(m+1)", {"m": fmpq(2)})
    (2*x^2 + 2*x, k^3)
    """
    return _value(Reader(text, _Arithmetic(text, digits, degree, values), takes_letters=True), digits)


def parse_integer(text: str) -> int:
    value = parse_number(text)
    if isinstance(value, Gaussian) or value.q != 1:
        raise InputError(f"{quoted(text)} is not a whole number")
    return int(value.p)


def parse_values(text: str) -> dict[str, fmpq]:
    """Return the number that the text gives each letter. Here 10^100 itself is within the limit.

    >>> parse_values("n=10^3, x = 1/2")
    {'n': 1000, 'x': 1/2}
    """
    values: dict[str, fmpq] = {}
    for part in filter(str.strip, re.split("[,;]", text)):
        if not (match := re.fullmatch(r"\s*([A-Za-z])\s*=(.*)", part, re.DOTALL)):
            raise InputError(f"{quoted(part.strip())} gives no letter a value: write it like n=10^18,r=2")
        if isinstance(value := parse_number(match[2], MAX_DIGITS + 1), Gaussian):
            raise InputError(f"{match[1]} must be a rational number, not {value}")
        if values.setdefault(match[1], value) != value:
            raise InputError(f"{match[1]} is given two values")
    return values


class Maker(Protocol[Made]):
    """What the reader makes of each part of a text: its value, or its tree."""

    def number(self, digits: str, exponent: int) -> Made:
        """Return digits·10^exponent."""

    def letter(self, name: str) -> Made: ...

    def negative(self, operand: Made) -> Made: ...

    def combined(self, left: Made, sign: str, right: Made) -> Made:
        """`sign` is one of + * / ^."""


class Reader(Generic[Made]):
    """Recursive descent with the usual precedence. An i after a number multiplies, so 3/4i is (3/4)·i."""

    def __init__(self, text: str, maker: Maker[Made], takes_letters: bool) -> None:
        self.text = text
        self.maker = maker
        self.takes_letters = takes_letters
        tokens = _TOKEN.findall(text[: _MAX_CHARACTERS + 1].translate(MINUS_SIGNS))
        self.tokens: list[str] = ["i" if token == "I" else token for token in reversed(tokens)]
        if len(text) > _MAX_CHARACTERS or sum(token in ("(", "^", "**") for token in tokens) > _MAX_NESTING:
            raise _too_long(text, MAX_DIGITS)

    def whole(self) -> Made:
        value = self._sum()
        if self.tokens:
            raise self._not_a_number()
        return value

    def _next(self) -> str:
        return self.tokens[-1] if self.tokens else ""

    def _take(self, *wanted: str) -> str:
        return self.tokens.pop() if self._next() in wanted else ""

    def _sum(self) -> Made:
        value = self._product()
        while self._next() in ("+", "-"):
            value = self.maker.combined(value, "+", self._product())
        return value

    def _product(self) -> Made:
        """Read factors with *, × or / between them, or with nothing before a letter or a bracket."""
        value = self._signed()
        follows_a_slash = False
        while True:
            sign = self._take("*", "×", "/")
            if not sign and not self._multiplies():
                return value
            if not sign and follows_a_slash and self._next() != "i":
                raise InputError(f"{quoted(self.text)} has two readings: write it like x/2 or 1/(2x)")
            value = self.maker.combined(value, "/" if sign == "/" else "*", self._signed())
            follows_a_slash = sign == "/"

    def _multiplies(self) -> bool:
        token = self._next()
        return token == "i" or (self.takes_letters and (token == "(" or token.isalpha()))

    def _signed(self) -> Made:
        sign = self._take("+", "-")
        value = self._atom()
        if self._take("^", "**"):
            value = self.maker.combined(value, "^", self._signed())
        return self.maker.negative(value) if sign == "-" else value

    def _atom(self) -> Made:
        """Read a number, a letter, or a sum in brackets."""
        token = self.tokens.pop() if self.tokens else ""
        if token == "(":
            value = self._sum()
            if self._take(")"):
                return value
        elif re.match(r"\.?[0-9]", token):
            mantissa, _, exponent = token.lower().partition("e")
            whole, _, decimals = mantissa.partition(".")
            return self.maker.number(whole + decimals, int(exponent or 0) - len(decimals))
        elif token == "i" or (self.takes_letters and re.fullmatch("[A-Za-z]", token)):
            return self.maker.letter(token)
        raise self._not_a_number()

    def _not_a_number(self) -> InputError:
        numbers = "write it like 3, -2/3, 0.5, 1+2i or 10^9+7"
        if not self.takes_letters:
            return InputError(f"{quoted(self.text)} is not a number: {numbers}")
        cause = "is not a number or a formula in single letters"
        return InputError(f"{quoted(self.text)} {cause}: {numbers}, or like 2x, p*q or t+1")


class _Arithmetic:
    """Makes values, and refuses one that would be past a limit before it is worked out."""

    def __init__(self, text: str, digits: int, degree: int, values: Mapping[str, Number]) -> None:
        self.text = text
        self.digits = digits
        self.degree = degree
        self.values = {"i": IMAGINARY_UNIT, **values}

    def number(self, digits: str, exponent: int) -> Number:
        return self._raised(fmpq(10), fmpq(exponent)) * fmpq(fmpz(digits))

    def letter(self, name: str) -> Number:
        return self.values[name] if name in self.values else letter(name)

    def negative(self, operand: Number) -> Number:
        return -operand

    def combined(self, left: Number, sign: str, right: Number) -> Number:
        if sign == "^":
            return self._raised(left, right)
        if sign == "+":
            value = left + right
        else:
            self._check_terms(_terms(left) * _terms(right))
            value = left * (right if sign == "*" else self._raised(right, -ONE))
        if _bits(value) > 2 * _WORKING_BITS * self.digits:
            raise _too_long(self.text, self.digits)
        self._check_degree(_degree(value))
        self._check_terms(_terms(value))
        return value

    def _raised(self, base: Number, exponent: Number) -> Number:
        """Return base^exponent, whose size is estimated first."""
        if not isinstance(exponent, fmpq) or exponent.q != 1:
            raise InputError(f"{quoted(self.text)} has an exponent that is not a whole number")
        if not base and exponent < 0:
            raise InputError(f"{quoted(self.text)} divides by zero")
        size = int(abs(exponent).p)
        if isinstance(base, Quotient):
            self._check_degree(_degree(base) * size)
            self._check_terms(comb(size + _terms(base) - 1, size) if size > 1 else 0)
        elif not base or base**4 == 1:  # its powers repeat after four
            return base ** int(exponent.p % 4 + 4) if exponent else ONE
        if max(_bits(base) - 1, 1) * size > _WORKING_BITS * self.digits:
            raise _too_long(self.text, self.digits)
        return base ** int(exponent.p)

    def _check_degree(self, degree: int) -> None:
        if degree > self.degree:
            raise InputError(f"{quoted(self.text)} is past the limit of the degree {self.degree:,}")

    def _check_terms(self, terms: int) -> None:
        if terms > _MAX_TERMS:
            raise InputError(f"{quoted(self.text)} is past the limit of {_MAX_TERMS:,} terms")


def _value(reader: Reader[Number], digits: int) -> Number:
    value = reader.whole()
    if isinstance(value, Quotient):
        numbers = [*value.top.coeffs(), *value.bottom.coeffs()]
    else:
        numbers = [number for part in parts(value) for number in (part.p, part.q)]
    longest = max(map(abs, numbers))
    if longest.bit_length() > 3 * digits and longest >= fmpz(10) ** digits:  # the first test is the quick one
        raise _too_long(reader.text, digits)
    return value


def _too_long(text: str, digits: int) -> InputError:
    return InputError(f"{quoted(text)} is past the limit of {digits:,} digits for a parameter")


def _bits(value: Number) -> int:
    if isinstance(value, Quotient):
        return max(c.bit_length() for side in (value.top, value.bottom) for c in side.coeffs())
    return max(part.height_bits() for part in parts(value))


def _degree(value: Number) -> int:
    return (
        int(max(value.top.total_degree(), value.bottom.total_degree())) if isinstance(value, Quotient) else 0
    )


def _terms(value: Number) -> int:
    return max(len(value.top), len(value.bottom)) if isinstance(value, Quotient) else 1
