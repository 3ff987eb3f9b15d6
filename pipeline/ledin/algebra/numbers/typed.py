"""A number as people type it in an option or a catalog: 3, −2/3, 0.5, 1e17, 1+2i or 10^9+7."""

import re

from flint import fmpq, fmpz

from ledin.algebra.numbers.exact import ONE, ZERO, Gaussian, Number, parts
from ledin.errors import InputError, quoted

MAX_DIGITS = 100
MINUS_SIGNS = str.maketrans(dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014\ufe63\uff0d", "-"))

_WORKING_BITS = 40 * MAX_DIGITS  # for what is met on the way, as in 10^100 - 1
_MAX_NESTING = 50
_TOKEN = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?|\*\*|\S")


def parse_number(text: str, digits: int = MAX_DIGITS) -> Number:
    """Read an integer, a fraction, a decimal, a Gaussian rational or arithmetic on them, exactly.

    >>> [str(parse_number(text)) for text in ("0.1", "−2/6", "1e3", "1 + 2i", "-i/2", "10^9+7")]
    ['1/10', '-1/3', '1000', '1+2i', '-1/2i', '1000000007']
    """
    if len(text) < min(digits, 20) and re.fullmatch("-?[0-9]+", text):
        return fmpq(int(text))
    reader = _Reader(text, digits)
    value = reader.sum()
    if reader.tokens:
        raise reader.not_a_number()
    if any(max(abs(part.p), part.q) >= 10**digits for part in parts(value)):
        raise reader.too_long()
    return value


def parse_integer(text: str) -> int:
    value = parse_number(text)
    if isinstance(value, Gaussian) or value.q != 1:
        raise InputError(f"{quoted(text)} is not a whole number")
    return int(value.p)


class _Reader:
    """Recursive descent with the usual precedence. An i after a number multiplies, so 3/4i is (3/4)·i."""

    def __init__(self, text: str, digits: int) -> None:
        self.text, self.digits = text, digits
        if len(text) > 10 * MAX_DIGITS:
            raise self.too_long()
        self.tokens: list[str] = _TOKEN.findall(text.translate(MINUS_SIGNS).lower())[::-1]
        if sum(token in ("(", "^", "**") for token in self.tokens) > _MAX_NESTING:
            raise self.too_long()

    def take(self, *wanted: str) -> str:
        return self.tokens.pop() if self.tokens and self.tokens[-1] in wanted else ""

    def sum(self) -> Number:
        value = self.product()
        while self.tokens and self.tokens[-1] in "+-":
            value = self.checked(value + self.product())
        return value

    def product(self) -> Number:
        value = self.signed()
        while True:
            if self.take("*", "×"):
                value = self.checked(value * self.signed())
            elif self.take("/"):
                value = self.checked(value * self.raised(self.signed(), -ONE))
            elif not isinstance(value, Gaussian) and self.take("i"):
                value = value * Gaussian(ZERO, ONE)
            else:
                return value

    def signed(self) -> Number:
        sign, value = self.take("+", "-"), self.atom()
        if self.take("^", "**"):
            value = self.raised(value, self.signed())
        return -value if sign == "-" else value

    def atom(self) -> Number:
        if self.take("i"):
            return Gaussian(ZERO, ONE)
        if self.take("("):
            value = self.sum()
            if self.take(")"):
                return value
        elif self.tokens and re.match(r"\.?[0-9]", self.tokens[-1]):
            mantissa, _, exponent = self.tokens.pop().partition("e")
            whole, _, decimals = mantissa.partition(".")
            return self.raised(fmpq(10), fmpq(int(exponent or 0) - len(decimals))) * fmpq(
                fmpz(whole + decimals)
            )
        raise self.not_a_number()

    def raised(self, base: Number, exponent: Number) -> Number:
        if isinstance(exponent, Gaussian) or exponent.q != 1:
            raise InputError(f"{quoted(self.text)} has an exponent that is not a whole number")
        if not base and exponent < 0:
            raise InputError(f"{quoted(self.text)} divides by zero")
        if not base or base**4 == 1:
            return base ** int(exponent.p % 4 + 4) if exponent else ONE  # its powers repeat after four
        if max(_bits(base) - 1, 1) * abs(exponent) > _WORKING_BITS:
            raise self.too_long()
        return base ** int(exponent.p)

    def checked(self, value: Number) -> Number:
        if _bits(value) > 2 * _WORKING_BITS:
            raise self.too_long()
        return value

    def not_a_number(self) -> InputError:
        return InputError(f"{quoted(self.text)} is not a number: write it like 3, -2/3, 0.5, 1+2i or 10^9+7")

    def too_long(self) -> InputError:
        return InputError(f"{quoted(self.text)} is past the limit of {self.digits} digits for a parameter")


def _bits(value: Number) -> int:
    return max(part.height_bits() for part in parts(value))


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
