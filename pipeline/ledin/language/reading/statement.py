"""A whole text, read.

Where flattened subscripts leave several readings, a recurrence or a true claim is taken.
"""

import re
from collections import Counter
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace

from ledin.algebra.numbers.exact import ONE, ZERO
from ledin.errors import InputError, LimitError, OutsideError
from ledin.language.claims import Claim, Stated, terms_in
from ledin.language.direct import Direct
from ledin.language.linear import linear_of
from ledin.language.printing.prose import claim_math
from ledin.language.reading.clauses import read_clauses
from ledin.language.reading.definitions import calls_in, lone_term
from ledin.language.reading.flattened import readings
from ledin.language.reading.lexer import INDEX, Lexer, Names, is_known
from ledin.language.reading.roles import Statement, is_proper, sorted_out
from ledin.language.reading.source import Source, cleaned
from ledin.language.reading.words import unknown_word, without_words
from ledin.language.sequences import Rule, Scope, Sequence
from ledin.language.tree import Expression, letters_of

_LABEL = re.compile(r"^(\s*)([A-Za-z])\s*(?:\([a-z](?:,\s*[a-z])*\)|_\{?[a-z]\}?)\s*=")
_TRIED = (6, 7, 9)  # values of a letter
_BUDGET = 2000


def read(text: str, scope: Scope, verb: str = "") -> Statement:
    """`verb` is what the command asks, if it says: prove, find, or let for a text that only defines."""
    source, aliases = without_words(cleaned(text), scope.resolve)

    def names(name: str) -> str | None:
        return aliases.get(name) or scope.resolve(name)

    def attempt(one: Source) -> Statement:
        one = _without_a_label(one, names)
        own = _own_names(one, names)
        clauses = read_clauses(Lexer(one, lambda name: name if name in own else names(name)))
        statement = sorted_out(clauses, names, own, scope, verb)
        if re.search(r"(?i)\bperiod\b", text) and not statement.expression:
            raise OutsideError('a period is found, not checked: solve "the period of F(n) mod 10"')
        return statement

    if re.search(r"(?<![\w\\])[A-Za-z] \d+\s*=", source.text) and (
        spaced := readings(source, names, bare=True)
    ):
        return _chosen(spaced, attempt, None, None, scope)  # nobody writes a product as "a 0"
    try:
        as_typed = attempt(source)
    except (LimitError, OutsideError):
        raise
    except InputError as error:
        if word := unknown_word(source, names):
            raise word from error
        return _chosen(readings(source, names, bare=True), attempt, None, error, scope)
    return _chosen(readings(source, names, bare=False), attempt, as_typed, None, scope)


def read_expression(text: str, scope: Scope) -> Expression:
    statement = read(text, scope)
    if not statement.expression or statement.stated != Stated() or statement.definitions:
        raise InputError("must be one expression, without = or a range")
    return statement.expression


def _chosen(
    sources: list[Source],
    attempt: Callable[[Source], Statement],
    as_typed: Statement | None,
    error: InputError | None,
    scope: Scope,
) -> Statement:
    found = []
    for source in sources:
        try:
            found.append(replace(attempt(source), is_chosen=True))
        except InputError as failure:
            error = failure if source is sources[0] else error
    if not found:
        if as_typed:
            return as_typed
        raise error or InputError("the text cannot be read")
    if len(sources) == 1 and not as_typed:
        return found[0]
    ranks = [_rank(statement, scope) for statement in found]
    best = [statement for statement, rank in zip(found, ranks, strict=True) if rank == max(ranks)]
    if as_typed and (own := _rank(as_typed, scope)) >= max(ranks) and (own[-1] or len(sources) > 1):
        return as_typed
    if len(best) > 1:
        both = " or ".join(
            ", ".join(claim_math(claim).text() for claim in _claims(statement)) for statement in best[:2]
        )
        raise InputError(f"the subscripts have several readings, such as {both}: put each index in brackets")
    return best[0]


def _claims(statement: Statement) -> list[Claim]:
    rules: list[Claim] = [one.equation for one in statement.definitions if one.equation]
    return rules + ([statement.claim] if statement.claim else [])


def _rank(statement: Statement, scope: Scope) -> tuple[int, ...]:
    """How much its definitions look like recurrences, and whether its claim seems true."""
    rules = [(one, one.equation) for one in statement.definitions if one.equation]
    proper = [(one, equation) for one, equation in rules if is_proper(equation)]
    sequences, fitting = dict(scope.sequences), 0
    for one, equation in proper:
        indices = [linear_of(call.inner) for call in calls_in(terms_in(equation))]
        shifts = [index.constant for index in indices]
        fitting += max(shifts) - min(shifts) == len(one.given)
        if one.given:
            rule = Rule(
                (equation.sides[0], equation.sides[1]), min(indices[0].letters), max(shifts), one.given
            )
            sequences[one.symbol] = Sequence(one.symbol, (ONE,), (ZERO,), rule=rule)
    lone = sum(bool(lone_term(equation.sides[0])) for _, equation in proper)
    return len(proper), lone, fitting, _seems_true(statement, sequences)


def _seems_true(statement: Statement, sequences: Mapping[str, Sequence]) -> bool:
    if (claim := statement.claim) and not statement.expression:
        letters = sorted(letters_of(terms_in(claim)))
        with suppress(ArithmeticError, LimitError, KeyError, RecursionError):
            direct = Direct(sequences, {}, _BUDGET)
            return all(
                direct.holds(claim, {name: j + 2 * i for i, name in enumerate(letters)}) for j in _TRIED
            )
    return False


def _without_a_label(source: Source, names: Names) -> Source:
    """Such as the OEIS's "a(n) =", unless it names a sequence."""
    label = _LABEL.match(source.text)
    if (
        not label
        or names(label[2])
        or re.search(rf"(?<![A-Za-z]){label[2]}\s*[(\[_]|[nk]{label[2]}[(\[_]", source.text[label.end() :])
    ):
        return source
    return source.edited([(0, label.end(), " ")])


def _own_names(source: Source, names: Names) -> set[str]:
    """Those that the catalog lacks, and that have an index wherever they stand."""
    text = source.text
    if "=" not in text.replace("sum(k=", ""):
        return set()
    given = re.findall(r"(?<![\w\\])([A-Za-z][A-Za-z0-9]{1,29})\s*(?:[(\[]|_\{?)\s*-?\d+\s*[)\]}]?\s*=", text)
    longer = {
        name
        for name in given
        if not names(name)
        and not is_known(name)
        and len(re.findall(rf"(?<![A-Za-z]){name}\b|{name}_", text)) > 1
    }
    lexer, indexed, bare = (
        Lexer(source, lambda name: name if name in longer else names(name)),
        Counter[str](),
        set(),
    )
    while (token := lexer.take()).kind != "end":
        if token.kind == "letter" and not names(token.text):
            if INDEX.match(text, token.end) and text[token.start - 1 : token.start] not in ("_", "^"):
                indexed[token.text] += 1
            else:
                bare.add(token.text)
    return longer | {name for name, count in indexed.items() if count > 1 and name not in bare}
