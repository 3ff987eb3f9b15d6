"""Expressions, by recursive descent. What has two likely readings is refused, with both."""

import re
from collections.abc import Container
from fractions import Fraction

from flint import fmpq

from ledin.errors import InputError, LimitError, quoted
from ledin.formulas.printer import as_text
from ledin.formulas.tree import (
    INFINITY,
    ONE,
    Expression,
    Factor,
    Kind,
    Term,
    alone,
    as_term,
    divided,
    function,
    letters_of,
    multiplied,
    negated,
    number,
    only_factor,
    power,
    variable,
)
from ledin.questions.language.linear import as_linear
from ledin.questions.language.notation import NOTATION
from ledin.questions.reading.lexer import BRACKETS, FUNCTIONS, MODULI, Lexer, Token
from ledin.questions.reading.sums import OpenSum, Piece, closed, nested, read_limit, read_sum

MAX_NESTING = 40
MAX_DIGITS = 4000

_OPENERS = (*BRACKETS, "⌊", "⌈", "√", r"\frac", r"\binom")
_CONSTANTS = ("phi", "psi", "alpha", "beta", "goldenratio", "pi")
_STARTS = {
    *_OPENERS,
    *_CONSTANTS,
    *FUNCTIONS,
    "sum",
    "lim",
    "inf",
    "floor",
    "ceil",
    "rootsum",
    "root",
    "delta",
    "pow",
}
_SIGNS = ("+", "-")
_MORE_AFTER_A_MODULUS = "what follows mod has two readings: put brackets around the modulus, or the remainder"
_NOTATION = re.compile(
    r"(P\s*_?\s*\{?\s*[12]\s*\}?|[STAK]|delta)\s*(?=\((?:[^();]|\([^()]*\))*,)|([CK])\s*(?=\((?:[^(),]*|[^,()]*;[^,]*)\))"
)
_ABSOLUTE = re.compile(r"\|[^|=<>≤≥≠;]+\|\s*(?:$|[-+*/^=<>≤≥≠)},;])")


class Parser:
    """`own` holds the names that the text defines, which the paper's notation gives way to."""

    def __init__(self, lexer: Lexer, own: Container[str] = ()) -> None:
        self.lexer, self.own, self._depth, self._bars = lexer, own, 0, 0
        self.families = dict[tuple[Expression, ...], str]()  # a symbol for the a, b, p, q of each U_n(p,q)

    def expression(self) -> Expression:
        value = self.terms()
        return function("mod", value, self.modulus()) if self.lexer.sign in MODULI else value

    def modulus(self) -> Expression:
        """Empty unless "mod m" or "(mod m)" follows."""
        if (lexer := self.lexer).sign not in MODULI:
            return ()
        start, is_percent, sign = lexer.next.start, lexer.at_percent, lexer.take().text
        if sign == r"\pmod":
            return self.script()
        if sign == "(mod":
            value = self.within()
            lexer.expect(")")
            return value
        first, value = lexer.next, self.raised() if is_percent else closed([self.product()])
        is_power = any(f.exponent for f in value[0].factors) or (first.kind == "number" and "e" in first.text)
        if is_power and first.text not in BRACKETS and lexer.at("+", "-"):  # as in 10^9 + 7 and 1e9+7
            is_negative, rest = lexer.take().text == "-", closed([self.product()])
            if letters_of(rest):
                raise lexer.error(_MORE_AFTER_A_MODULUS, start)
            value = (as_term(value), as_term(negated(rest) if is_negative else rest))
        if lexer.at("+", "-", "*", "/") or self._starts_a_factor():
            raise lexer.error(_MORE_AFTER_A_MODULUS, start)
        return value

    def terms(self) -> Expression:
        lexer = self.lexer
        pieces: list[Piece] = []
        while not pieces or lexer.sign in _SIGNS:
            negative = lexer.sign in _SIGNS and lexer.take().text == "-"
            if lexer.sign == "…" or (lexer.sign == ".." and pieces):
                lexer.take()
                pieces.append(Piece(negative, alone(Factor("dots"))))
                if self._starts_a_factor():
                    raise lexer.expected("+ or - after the dots")
            else:
                pieces.append(self.product(negative))
        if pieces[1:] and lexer.at_percent:
            raise lexer.error(
                "a sum before % has two readings: put brackets around the sum, or the remainder"
            )
        return closed(pieces)

    def product(self, is_subtracted: bool = False) -> Piece:
        """Up to the next sign. A sum without brackets takes the rest of it, and is left open."""
        lexer, value, divisor, depth = self.lexer, None, None, self._depth
        while True:
            sign = lexer.take().text if value and lexer.sign in ("*", "/") else ""
            if value and not sign and not self._starts_a_factor():
                self._depth = depth
                return Piece(is_subtracted, value)
            start = lexer.next
            is_two_powers = re.search(
                r"\^\s*\d+\s+\d+\s*\^$", lexer.text[max(lexer.end - 9, 0) : start.end + 1]
            )
            if (
                value
                and not sign
                and start.kind == "number"
                and lexer.text[lexer.end - 1].isdigit()
                and not is_two_powers
            ):
                raise lexer.expected("an operator between the numbers")
            if negative := lexer.sign in _SIGNS and lexer.take().text == "-":
                self.deeper()
            factor = (
                read_sum(self)
                if lexer.sign == "sum"
                else read_limit(self)
                if lexer.sign == "lim"
                else self.raised()
            )
            if isinstance(factor, list):
                self.deeper(len(factor))
                body = self.product()
                self._depth = depth
                if sign != "/":
                    outer = negated(value or ONE) if negative else value
                    return Piece(is_subtracted, outer or (), OpenSum(factor, body))
                factor = nested(factor, closed([body]))
            factor = negated(factor) if negative else factor
            is_mathematica = (
                divisor is not None
                and start.kind == "sequence"
                and lexer.text[start.start - 1 : start.end + 1] == f" {start.text}["
                and start.text[2:]
            )
            if divisor and not sign and start.text not in ("sum", "lim") and not is_mathematica:
                d, f = as_text(divisor), as_text((as_term(factor),))
                readings = f"write /({d}*{f}) to divide by both, or /{d}*{f} to multiply by the second"
                raise lexer.error(f"a product after / has two readings: {readings}", start.start)
            divisor = factor if sign == "/" else None
            if divisor or start.text == r"\frac":
                self.deeper()
            value = factor if not value else divided(value, factor) if divisor else multiplied(value, factor)

    def raised(self) -> Expression:
        self.deeper()
        value, depth = self._atom(), self._depth
        while self.lexer.sign == "!":
            self.deeper()
            if self.lexer.text.startswith("!=", self.lexer.next.start):
                raise self.lexer.error(
                    "!= has two readings here: put a space before it for not equal, or write ! = for "
                    "a factorial"
                )
            self.lexer.take()
            value = function("factorial", value)
        if self.lexer.sign == "^":
            self.lexer.take()
            value = _power(value, self._exponent())
        self._depth = depth - 1
        return value

    def script(self) -> Expression:
        """After _, or as the upper limit of a sum: one letter, a number or brackets."""
        lexer = self.lexer
        if lexer.accept("+", "-") and lexer.text[lexer.end - 1] == "-":
            return negated(self._unsigned_script())
        return self._unsigned_script()

    def bracketed(self) -> Expression:
        lexer = self.lexer
        closer, value = BRACKETS[lexer.take().text], self.expression()
        if lexer.accept(r"\over"):
            value = divided(value, self.expression())
        elif lexer.accept(r"\choose", "binomial"):
            value = _applied("binomial", value, self.expression())
        lexer.expect(closer)
        return value

    def _unsigned_script(self) -> Expression:
        lexer = self.lexer
        if lexer.next.kind in ("letter", "sequence"):
            return variable(lexer.take_character())
        self.deeper()
        is_number, value = lexer.next.kind == "number", self._atom()
        self._depth -= 1
        if is_number:
            self._refuse_a_letter_after(value)
        return value

    def _exponent(self) -> Expression:
        lexer = self.lexer
        negative = lexer.accept("+", "-") == "-"
        is_number = lexer.next.kind == "number"
        if lexer.next.kind == "letter" and not re.match(r"\s*\^", lexer.text[lexer.next.end :]):
            value = variable(lexer.take_character())
        else:
            value = self.raised()
        if is_number and not value[0].factors:
            self._refuse_a_letter_after(value)
        return negated(value) if negative else value

    def _refuse_a_letter_after(self, script: Expression) -> None:
        if self.lexer.touches and self.lexer.next.kind == "letter":
            digits, letter = as_text(script), self.lexer.next.text
            readings = f"write {{{digits}{letter}}} if they belong together, or {digits}*{letter} if not"
            raise self.lexer.error(f"{digits}{letter} after ^ or _ has two readings: {readings}")

    def _atom(self) -> Expression:
        lexer = self.lexer
        if lexer.sign in BRACKETS:
            return self.bracketed()
        if lexer.sign == "|":
            lexer.take()
            self._bars += 1
            value = self.expression()
            self._bars -= 1
            lexer.expect("|")
            return function("abs", value)
        if not self._starts_a_factor() or lexer.sign in ("sum", "lim"):
            is_greek = re.fullmatch(r"\\(gamma|lambda|mu|theta|omega)|[α-ω]", lexer.next.text)
            raise lexer.expected("a letter from a to z" if is_greek else "a number, a letter or a bracket")
        if lexer.next.text[0] in "PSTACK" and (notation := self._notation()):
            return notation
        token = lexer.take()
        if token.kind == "number":
            if len(token.text) > MAX_DIGITS:
                raise LimitError(f"a number is past the limit of {MAX_DIGITS:,} digits")
            if token.text.isdigit():
                return (Term(False, token.text.lstrip("0") or "0", "", ()),)
            return number(fmpq(*Fraction(token.text).as_integer_ratio()))
        if token.kind == "letter":
            return self._letter(token)
        return self._call(token) if token.kind == "sequence" else self._special(token)

    def _notation(self) -> Expression:
        """One of the paper's functions, such as P_1(3,n), if that is what follows."""
        lexer = self.lexer
        match = _NOTATION.match(lexer.text, lexer.next.start)
        if not match or match[0][0] in self.own or (match[2] and lexer.names(match[2])):
            return ()
        name, position = re.sub(r"[\s_{}]", "", match[0]), lexer.next.start
        lexer.skip_to(match.end())
        if len(values := self.arguments()) not in NOTATION[name]:
            raise lexer.error(f"the paper's {name} takes {NOTATION[name][0]} arguments", position)
        return function(f"{name};" if name == "C" and values[1:] else name, *values)

    def _family(self, name: Token) -> str:
        """The symbol for the sequence of U_n(p,q), w_n(a,b;p,q) or F_n(x), whose brackets follow."""
        given, kind = self.arguments(), {"F": "U", "L": "V"}.get(name.text, name.text.upper())
        given += [number(-1)] if name.text in ("F", "L") else []
        first = {"U": [number(0), ONE], "V": [number(2), given[0]], "W": []}.get(kind)
        if first is None or len(key := (*first, *given)) != 4:
            raise self.lexer.error("expected U_n(p,q), V_n(p,q), w_n(a,b;p,q), F_n(x) or L_n(x)", name.start)
        return self.families.setdefault(
            key, name.text + "xyzstuv"[min(len(self.families), 6)] * (1 + len(self.families) // 7)
        )

    def _letter(self, token: Token) -> Expression:
        lexer = self.lexer
        if token.text == "C" and re.match(r"\s*[(\[][^,]*,", lexer.text[token.end :]):
            lexer.forget(token)
            return _applied("binomial", *self.arguments(2))
        if lexer.sign == "_":
            name = re.split("[^A-Za-z]", lexer.text[: token.end])[-1]
            raise lexer.error(f"unknown sequence {quoted(name)}: define it with --let", token.end - len(name))
        if lexer.sign in ("(", "[") and lexer.touches:
            lexer.note_applied(token)
        if lexer.next.kind == "number" and lexer.touches and not lexer.text.startswith("^", lexer.next.end):
            a, b = token.text, lexer.next.text
            raise lexer.error(f"{a}{b} has two readings: write {a}({b}) for a term, or {a}*{b} for a product")
        return variable(token.text)

    def _call(self, token: Token) -> Expression:
        lexer = self.lexer
        exponent: Expression = ()
        if lexer.sign == "^":
            if order := re.match(r"\s*\^\s*\{?\s*\((\w)\)\s*\}?\s*_", lexer.text[lexer.end : lexer.end + 20]):
                raise _two_readings(lexer, token, order[1])
            lexer.take()
            exponent = self.script()
        if not lexer.accept("_"):
            (index,) = self.arguments(1)
        else:
            index = self.script()
            if order := re.match(r"\s*\^\s*\{\s*\((\w)\)\s*\}", lexer.text[lexer.end : lexer.end + 20]):
                raise _two_readings(lexer, token, order[1])
            following = lexer.text[lexer.end : lexer.end + 200]
            is_polynomial = (
                token.text in ("F", "L")
                and (x := re.match(r"\(([a-hp-z])\)", following))
                and x[1] not in letters_of(index)
            )
            if token.text not in self.own and (
                is_polynomial or re.match(r"\s*\((?:[^()]|\([^()]*\))*,", following)
            ):
                return alone(Factor("call", self._family(token), index, exponent))
            if argument := re.match(r"\([a-z]\)", following):
                readings = f"write *{argument[0][1]} for a product, or define the polynomials with --let"
                raise lexer.error(f"{argument[0]} after an index has two readings: {readings}")
        return alone(Factor("call", token.text, index, exponent))

    def _special(self, token: Token) -> Expression:
        match token.text:
            case "inf":
                return INFINITY
            case "phi" | "psi" | "alpha" | "beta" | "goldenratio" | "pi":
                if re.match(r"\s*\((?:[A-Za-z]|\d+)\)", self.lexer.text[token.end :]):
                    raise self.lexer.error(
                        f"{token.text}(...) has two readings: write * for a product", token.start
                    )
                return function(token.text)
            case "delta":
                self.lexer.accept("_")
                return function("delta", *self.arguments(2))
            case "rootsum" | "root":
                polynomial, *body = self.arguments(1 + (token.text == "rootsum"))
                if len(letters := letters_of(polynomial)) != 1:
                    raise self.lexer.error("expected a polynomial in one letter", token.end)
                if body:
                    return alone(Factor("rootsum", min(letters), body[0], (), (polynomial,)))
                return alone(Factor("root", min(letters), polynomial))
            case "pow":
                return _power(*self.arguments(2))
            case "binomial":
                return _applied("binomial", *self.arguments(2))
            case r"\binom":
                return _applied("binomial", self._tex_argument(), self._tex_argument())
            case r"\frac":
                return divided(self._tex_argument(), self._tex_argument())
            case "√":
                return function("sqrt", self._atom() if self.lexer.next.kind == "number" else self.script())
            case "floor" | "ceil":
                return _rounded(self.arguments(1)[0], up=token.text == "ceil")
            case "⌊" | "⌈":
                inner = self.expression()
                self.lexer.expect("⌋" if token.text == "⌊" else "⌉")
                return _rounded(inner, up=token.text == "⌈")
        first, *rest = self.arguments(2 if token.text in ("gcd", "lcm") else 1)
        return alone(Factor("function", token.text, first, (), tuple(rest)))

    def _tex_argument(self) -> Expression:
        if self.lexer.next.kind not in ("number", "letter", "sequence"):
            return self.script()
        character = self.lexer.take_character()
        return number(int(character)) if character.isdigit() else variable(character)

    def arguments(self, count: int = 0) -> list[Expression]:
        """So many expressions in brackets, or else as many as there are."""
        lexer = self.lexer
        if not lexer.at("(", "[", "{"):
            raise lexer.expected("'('")
        closer, values = BRACKETS[lexer.take().text], [self.expression()]
        while len(values) < count or (not count and lexer.at(",", ";")):
            lexer.expect(";" if lexer.at(";") and not count else ",")
            values.append(self.expression())
        lexer.expect(closer)
        return values

    def _starts_a_factor(self) -> bool:
        lexer = self.lexer
        if not lexer.sign:
            return lexer.next.kind != "end"
        if lexer.sign == "|":  # as in 2|x|, and not 2 | x
            return not self._bars and bool(_ABSOLUTE.match(lexer.text, lexer.next.start))
        if lexer.sign == "binomial":
            return lexer.text[lexer.next.end :].lstrip().startswith(("(", "["))
        return lexer.sign in _STARTS

    def deeper(self, levels: int = 1) -> None:
        self._depth += levels
        if self._depth > MAX_NESTING:
            raise LimitError(f"the formula is nested past the limit of {MAX_NESTING} levels")

    def within(self) -> Expression:
        """An expression one level deeper."""
        self.deeper()
        value = self.expression()
        self._depth -= 1
        return value


def _applied(kind: Kind, inner: Expression, *parts: Expression) -> Expression:
    return alone(Factor(kind, "", inner, (), parts))


def _two_readings(lexer: Lexer, name: Token, order: str) -> InputError:
    readings = f"write {name.text}(n)^{order} for a power, or define the other sequence with --let"
    return lexer.error(f"{name.text}^({order}) with an index has two readings: {readings}", name.start)


def _power(base: Expression, exponent: Expression) -> Expression:
    """A half in the exponent of a constant is a square root."""
    if letters_of(base) or as_linear(exponent) or not (doubled := as_linear(multiplied(number(2), exponent))):
        return power(base, exponent)
    return function("sqrt", base) if doubled.tree() == ONE else power(function("sqrt", base), doubled.tree())


def _rounded(inner: Expression, up: bool) -> Expression:
    """The plain syntax has no ceiling."""
    if not up:
        return _applied("floor", inner)
    factor = only_factor(inner)
    if factor and factor.kind == "fraction" and (divisor := as_text(factor.parts[0])).isdigit():
        extra: tuple[Term, ...] = number(int(divisor) - 1)
        return _applied("floor", divided(factor.inner + extra, factor.parts[0]))
    return negated(_applied("floor", negated(inner)))
