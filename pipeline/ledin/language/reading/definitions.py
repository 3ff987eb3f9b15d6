"""Reads what --let defines: a recurrence with its first terms, new first terms alone, or another name."""

import re
from dataclasses import replace

from ledin.algebra.ledin.limits import MAX_ORDER
from ledin.algebra.numbers.exact import ONE, ZERO
from ledin.algebra.numbers.scalars import Scalar, bits, degrees
from ledin.errors import InputError, LimitError, quoted
from ledin.language.linear import Linear, as_linear
from ledin.language.printing.printer import as_text
from ledin.language.reading.lexer import Lexer
from ledin.language.reading.parser import Parser
from ledin.language.reading.source import cleaned
from ledin.language.reading.statement import read_chain, read_range
from ledin.language.sequences import Scope, Sequence
from ledin.language.tree import Expression, Factor, alone, holds, negated, only_factor, walk
from ledin.proving.evaluate import Evaluator

_EXAMPLE = '"a(n) = a(n-1) + 2a(n-2), a(0)=0, a(1)=1"'
_MAX_FIRST_INDEX = 100
_MAX_BITS = 4000


def defined(text: str, scope: Scope) -> Scope:
    source = cleaned(text)
    if not (start := re.match(r"\s*([A-Za-z][A-Za-z0-9]{0,29})\s*(?:=\s*([\w -]+)$|[(\[_])", source.text)):
        raise source.error(0, f"expected a definition such as {_EXAMPLE}")
    symbol = start[1]
    if start[2]:
        if not (other := scope.resolve(start[2].strip())):
            raise source.error(start.start(2), f"unknown sequence {quoted(start[2])}")
        return scope.plus(replace(scope.sequences[other], symbol=symbol))
    lexer = Lexer(source, lambda name: symbol if name == symbol else scope.resolve(name))
    parser = Parser(lexer)
    equations = [read_chain(parser)]
    while separator := lexer.accept(",", ";", "§", "and", "¶"):
        if re.match(r"\s*[a-z]\s*[≥>]", lexer.text[lexer.end :]):
            read_range(parser, [])  # a recurrence holds for all integers
        elif not (separator == "," and lexer.at("§", "and")):
            equations.append(read_chain(parser))
    if lexer.next.kind != "end":
        raise lexer.expected("a comma or the end")
    lexer.check_guesses()
    return scope.plus(_sequence(symbol, equations, scope))


def _sequence(symbol: str, equations: list[tuple[Expression, ...]], scope: Scope) -> Sequence:
    known, rule = dict[int, Scalar](), None
    for sides in equations:
        indices = [_index(only_factor(side), symbol) for side in sides[:-1]]
        if indices and all(index and not index.terms for index in indices):
            value = _constant(sides[-1], symbol, scope)
            if any(known.setdefault(index.constant, value) != value for index in indices if index):
                raise InputError(f"a term of {symbol} is given twice, with two values")
        elif len(sides) == 2 and not rule:
            rule = _recurrence(sides[0] + negated(sides[1]), symbol, scope)
        else:
            raise InputError(f"{symbol} needs one recurrence and its first terms, as in {_EXAMPLE}")
    if not rule:
        if not (earlier := scope.resolve(symbol)):
            raise InputError(f"{symbol} needs a recurrence, as in {_EXAMPLE}")
        rule = scope.sequences[earlier].coefficients, scope.sequences[earlier].constant
    (coefficients, constant), first = rule, min(known, default=0)
    if missing := [j for j in range(first, first + len(coefficients)) if j not in known]:
        raise InputError(
            f"{symbol} needs {len(coefficients)} first terms in a row; {symbol}({missing[0]}) is missing"
        )
    if max(map(abs, known)) > _MAX_FIRST_INDEX:
        raise LimitError(f"the index of a given term is past the limit of {_MAX_FIRST_INDEX}")
    moved = Sequence(
        symbol, coefficients, tuple(known[first + j] for j in range(len(coefficients))), constant
    )
    if wrong := [j for j, value in known.items() if moved.term(j - first) != value]:
        raise InputError(
            f"the given {symbol}({wrong[0]}) does not follow from the recurrence and the terms before"
        )
    return replace(moved, initial=tuple(moved.term(j - first) for j in range(len(coefficients))))


def _index(factor: Factor | None, symbol: str) -> Linear | None:
    is_term = factor and factor.kind == "call" and factor.text == symbol and not factor.exponent
    return as_linear(factor.inner) if factor and is_term else None


def _recurrence(zero: Expression, symbol: str, scope: Scope) -> tuple[tuple[Scalar, ...], Scalar]:
    """The coefficients and the constant, from an expression that is 0."""
    weights = _weights(zero, symbol, scope)
    constant = weights.pop(None, ZERO)
    by_shift = {index.constant: c for index, c in weights.items() if index and c}
    moving = {index.terms for index in weights if index}
    if len(moving) != 1 or [c for _, c in min(moving)] != [1] or len(by_shift) < 2:
        raise InputError(f"the recurrence must give {symbol}(n) from the terms before it, as in {_EXAMPLE}")
    if any(min(moving)[0][0] in degrees(c) for c in (constant, *by_shift.values())):
        raise InputError("a recurrence takes only constant coefficients, and may add only a constant")
    top = max(by_shift)
    if top - min(by_shift) > MAX_ORDER:
        raise LimitError(f"the order of {symbol} is past the limit of {MAX_ORDER}")
    shifts = range(top - 1, min(by_shift) - 1, -1)
    return tuple(-by_shift.get(shift, ZERO) / by_shift[top] for shift in shifts), -constant / by_shift[top]


def _weights(e: Expression, symbol: str, scope: Scope) -> dict[Linear | None, Scalar]:
    """The factor of the term at each index, and under None what is left."""
    total: dict[Linear | None, Scalar] = {}
    for term in e:
        own = [factor for factor in term.factors if _mentions(alone(factor), symbol)]
        scale = term.coefficient * _constant(alone(*(f for f in term.factors if f not in own)), symbol, scope)
        found: dict[Linear | None, Scalar] = {None: ONE}
        if len(own) == 1 and (index := _index(own[0], symbol)):
            found = {index: ONE}
        elif len(own) == 1 and own[0].kind in ("group", "fraction") and not own[0].exponent:
            found = _weights(own[0].inner, symbol, scope)
            for divisor in own[0].parts:
                scale = scale * _constant(
                    alone(Factor("fraction", inner=alone(), parts=(divisor,))), symbol, scope
                )
        elif own:
            raise InputError(f"the recurrence must be linear in {symbol}, but holds {as_text((term,))}")
        for key, c in found.items():
            total[key] = total.get(key, ZERO) + c * scale
    return total


def _mentions(e: Expression, symbol: str) -> bool:
    return any(factor.kind == "call" and factor.text == symbol for factor in walk(e))


def _constant(e: Expression, symbol: str, scope: Scope) -> Scalar:
    error = InputError(
        f"{as_text(e)} must be a rational number or made of parameters, in the definition of {symbol}"
    )
    if _mentions(e, symbol) or holds(e, "function"):
        raise error
    try:
        value = Evaluator(scope, max_bits=_MAX_BITS).value(e, {})
    except ArithmeticError as cause:
        raise error from cause
    if bits(value) > _MAX_BITS:
        raise LimitError(f"a number in the definition of {symbol} is past the limit of 1,000 digits")
    return value
