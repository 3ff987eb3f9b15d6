"""A text that has been read, with the sequences that it and --let define."""

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

from flint import fmpq

from ledin.algebra.numbers.exact import ONE, ZERO
from ledin.algebra.numbers.scalars import bits
from ledin.errors import InputError, LimitError, OutsideError, quoted
from ledin.formulas.printer import as_text
from ledin.formulas.tree import alone, calls_in, letters_of
from ledin.questions.finding.forms.layout import scalar_tree
from ledin.questions.language.claims import Stated, claim_math, terms_in
from ledin.questions.language.direct import Direct
from ledin.questions.language.linear import as_linear
from ledin.questions.language.moving import specialised
from ledin.questions.language.sequences import KnownSequence, Scope
from ledin.questions.language.statement import Statement, Typed
from ledin.questions.proving.domain.inequalities import at_least, least
from ledin.questions.proving.domain.letters import integer_letters, with_domain
from ledin.questions.proving.domain.ranges import range_of
from ledin.questions.proving.recurrences.typed_sequences import with_sequences
from ledin.questions.reading.definitions import EXAMPLE, lone_term
from ledin.questions.reading.markup import cleaned
from ledin.questions.reading.statement import Laws, read

MAX_DEFINITIONS = 20
_TRIED, _SHOWN = 40, 8  # indices, and first values


@dataclass(frozen=True)
class Request:
    """Its scope holds the sequences that the statement defines."""

    statement: Statement
    scope: Scope

    @cached_property
    def stated(self) -> Stated:
        """The range with its integer letters.

        One with no stated start begins where the text's own terms do.
        """
        claim, stated = self.statement.claim, self.statement.stated
        stated = with_domain(claim, stated) if claim else stated
        firsts = {one.symbol: min(one.given) for one in self.statement.definitions if one.given}
        calls = [call for call in calls_in(terms_in(claim)) if call.text in firsts] if claim else []
        if not claim or not calls:
            return stated
        indices = [index.plus(-firsts[call.text]) for call in calls if (index := as_linear(call.inner))]
        typed, starts = range_of(Stated(stated.bounds)), []
        for n in sorted(
            letters_of(terms_in(claim)) & integer_letters(self.scope, terms_in(claim)) - stated.integers
        ):
            needed = (low for index in indices if index.letters == {n} and (low := least(index)) is not None)
            if typed.low(n) is None and typed.high(n) is None:
                starts.append(at_least(n, max([min(firsts[call.text] for call in calls), *needed])).tree())
        return stated.plus(Stated(tuple(starts)))

    def read_as(self, shown: str) -> str:
        """With the definitions, so that it reads back to itself."""
        rules = ", ".join(
            [
                *(claim_math(claim).text() for one in self.statement.definitions for claim in one.claims()),
                *(f"{name} = {as_text(e)}" for name, e in self.statement.values.items()),
            ]
        )
        return f"{shown}, where {rules}" if shown and rules else shown or rules

    @property
    def notes(self) -> list[str]:
        rules = ((w.symbol, w.rule) for w in self.scope.sequences.values() if w.rule)
        broken = (f"{symbol}({j})" for symbol, rule in rules for j in rule.contradicted)
        kept = (
            "contradicts the recurrence within its stated range; it is kept, and the recurrence is used "
            "after it"
        )
        return [*(f"the given {term} {kept}" for term in broken), *self.statement.notes]


def request(text: str, scope: Scope, verb: str = "", laws: Laws | None = None) -> Request:
    """A recurrence outside the class is refused with its first values."""
    statement, scope = _with_values(read(text, scope, verb, laws), scope)
    try:
        return Request(statement, with_sequences(statement.definitions, scope))
    except OutsideError as error:
        values = [line for one in statement.definitions for line in _first_values(one, scope)]
        raise OutsideError("\n".join([str(error), *values])) from error


def _with_values(statement: Statement, scope: Scope) -> tuple[Statement, Scope]:
    """Puts in the values that the text gives to parameters of its sequences, and keeps only those."""
    if not statement.values:
        return statement, scope
    claims = [claim for one in statement.definitions for claim in one.claims()]
    own = {one.symbol for one in statement.definitions}
    terms = tuple(term for claim in (*claims, statement.claim) if claim for term in terms_in(claim))
    known = tuple(alone(call._replace(inner=()))[0] for call in calls_in(terms) if call.text not in own)
    names = scope.parameters_in(known)
    values = {name: e for name, e in statement.values.items() if name in names}
    numbers = {}
    for name, e in values.items():
        with suppress(ArithmeticError):
            if isinstance(value := Direct({}, {}, 1000).value(e, {}), fmpq):
                numbers[name] = value
        if name not in numbers:
            raise InputError(f"{name} is a parameter of a sequence here, so its value must be rational")
    return replace(statement, values=values), specialised(known, scope, numbers)[1] if numbers else scope


def with_definitions(scope: Scope, definitions: Iterable[str]) -> Scope:
    texts = [definitions] if isinstance(definitions, str) else list(definitions)
    if len(texts) > MAX_DEFINITIONS:
        raise InputError(f"the definitions are past the limit of {MAX_DEFINITIONS}")
    for text in texts:
        scope = _defined(text, scope)
    return scope


def _defined(text: str, scope: Scope) -> Scope:
    source = cleaned(text)
    if alias := re.fullmatch(r"\s*([A-Za-z][A-Za-z0-9]{0,29})\s*=\s*([\w -]+?)[\s.]*", source.text):
        if not (other := scope.resolve(alias[2])):
            raise source.error(alias.start(2), f"unknown sequence {quoted(alias[2])}")
        return scope.plus(replace(scope.sequences[other], symbol=alias[1], rule=None))
    statement = read(text, scope, "let")
    if statement.claim or not statement.definitions:
        raise source.error(0, f"expected one recurrence and its first terms, as in {EXAMPLE}")
    try:
        return with_sequences(statement.definitions, scope)
    except OutsideError as error:
        raise InputError(str(error)) from error


def _first_values(one: Typed, scope: Scope) -> list[str]:
    """Where the recurrence gives its highest term outright."""
    term = lone_term(one.equation.sides[0]) if one.equation and one.given else None
    index = as_linear(term.inner) if term else None
    if not one.equation or not index or [c for _, c in index.terms] != [1]:
        return []
    direct, (n,), shown = (
        Direct(
            {
                **scope.sequences,
                one.symbol: KnownSequence(one.symbol, (ONE,), (ZERO,), head={-(10**9): ZERO, 10**9: ZERO}),
            },
            {},
            5000,
        ),
        index.letters,
        list[str](),
    )
    for j in range(min(one.given), min(one.given) + _TRIED):
        with suppress(ArithmeticError, LimitError, KeyError):
            value = direct.value(one.given.get(j) or one.equation.sides[1], {n: j - index.constant})
            if len(shown) < _SHOWN and bits(value) < 200:
                direct.terms[one.symbol, j] = value
                shown.append(f"{one.symbol}({j}) = {as_text(scalar_tree(value))}")
    return [f"its first values are {', '.join(shown)}"] if shown else []
