"""The general argument for a relation in one letter: why it repeats, with any table of residues."""

from collections.abc import Iterator
from contextlib import suppress

from ledin.algebra.recurrences.binet import components
from ledin.errors import InputError
from ledin.formulas.prose import Display, Line, Math, Tabular, Words, math
from ledin.formulas.tree import (
    Expression,
    alone,
    base_of,
    divided,
    fresh_letter,
    function,
    letters_of,
    negated,
    number,
    times,
    variable,
    walk,
)
from ledin.questions.answers import wording
from ledin.questions.answers.steps.checked import equation, line
from ledin.questions.finding.explicit import explicit_formula, in_roots
from ledin.questions.finding.forms.layout import scalar_tree
from ledin.questions.finding.sums.closed import closed_form
from ledin.questions.language.claims import Claim, Relation, relation, relations_in, terms_in
from ledin.questions.language.functions import whole
from ledin.questions.language.linear import as_linear, single
from ledin.questions.language.moving import moved
from ledin.questions.language.sequences import Scope
from ledin.questions.proving.domain.inequalities import at_least
from ledin.questions.proving.evaluation.exact import Evaluator
from ledin.questions.proving.kinds import is_special
from ledin.questions.proving.recurrences.shortest import fraction_of, run_of
from ledin.questions.proving.relations.eventual_signs import sign_settles
from ledin.questions.proving.relations.solution_sets import period_of, to_look_at
from ledin.questions.reading.definitions import lone_term

_MAX_RESIDUES = 130
_COLUMNS = 12


def by_looking(claim: Claim, n: str, places: range, scope: Scope) -> list[Line]:
    """For a finite range."""
    span = math(number(places[0]), variable(n), number(places[-1]), sign="<=")
    if len(places) > _MAX_RESIDUES:
        return [("The range ", span, " is finite, and each value in it was decided by itself.")]
    return [
        ("The range is finite, so look at each value with ", span, ":"),
        *_looked_at(claim, n, places, scope),
    ]


def by_settling(claim: Claim, n: str, low: int, scope: Scope) -> list[Line]:
    """Why the claim repeats, with a table of residues where there is one."""
    lines: list[Line] = []
    for link in (link for one in relations_in(claim) for link in one.links()):
        with suppress(InputError, ArithmeticError):
            lines += _reason(link, n, low, scope)
    letter = math(variable(n))
    try:
        places, length = to_look_at(claim, n, low, None, scope)
    except InputError:
        return [*lines, ("The range is finite, and each value in it was decided by itself.",)]
    repeats = (f"repeats with the period {length:,}" if length > 1 else "no longer changes",)
    span = math(number(low), variable(n), number(places[-1]), sign="<=")
    since = ("So from ", math(variable(n), number(places.stop - length)), " on, whether the claim holds ")
    return [
        *lines,
        (
            *since,
            *repeats,
            ". It remains to look at each ",
            letter,
            " with ",
            span,
            ":" if len(places) <= _MAX_RESIDUES else ". Those are too many to list here.",
        ),
        *(_looked_at(claim, n, places, scope) if len(places) <= _MAX_RESIDUES else ()),
    ]


def _looked_at(claim: Claim, n: str, places: range, scope: Scope) -> Iterator[Line]:
    """A table of what each link comes to: a remainder, or else the values of its sides."""
    shown: dict[Expression, None] = {}
    for link in (link for one in relations_in(claim) for link in one.links()):
        sides = (function("mod", *link.division[::-1]),) if link.division else link.sides
        shown |= dict.fromkeys(side for side in sides if letters_of(side) and side != variable(n))

    def cell(e: Expression, j: int) -> str | Math:
        try:
            return math(scalar_tree(Evaluator(scope).value(e, {n: j})))
        except (ArithmeticError, InputError):
            return "none"

    for i in range(0, len(places), _COLUMNS):
        own = places[i : i + _COLUMNS]
        yield Tabular(
            ((math(variable(n)), *map(str, own)), *((math(e), *(cell(e, j) for j in own)) for e in shown))
        )


def _reason(link: Relation, n: str, low: int, scope: Scope) -> list[Line]:
    special = [f for f in walk(terms_in(link)) if is_special(f) and letters_of(base_of(f))]
    if not special:
        if not link.division:
            return _leading_term(link.sides[0] + negated(link.sides[1]), n, low, scope)
        divisor, e = link.division
        if letters_of(divisor):
            return [
                (
                    "The quotient ",
                    math(divided(e, divisor)),
                    " obeys a linear recurrence, so whether it is whole repeats.",
                )
            ]
        return _residues(e, divisor, n, low, scope)
    factor = special[-1]
    if factor.text == "mod" or (factor.text == "gcd" and not letters_of(factor.parts[0])):
        return _residues(factor.inner, factor.parts[0], n, low, scope)
    if factor.text == "gcd":
        return _determinant(factor.inner, factor.parts[0], n, low, scope)
    others = [side for side in link.sides if side != alone(factor)]
    if factor.text == "abs" or len(others) != 1:
        return _leading_term(factor.inner, n, low, scope)
    gap = explicit_formula(closed_form(factor.inner + negated(others[0]), scope).result, scope)
    bounds = "between -1/2 and 1/2" if factor.text == "round" else "between 0 and 1"
    return [
        (
            "The whole number ",
            math(others[0]),
            " is ",
            math(alone(factor)),
            f" just when the following difference lies {bounds}:",
        ),
        Display(equation(factor.inner + negated(others[0]), gap, scope)),
    ]


def _residues(e: Expression, modulus: Expression, n: str, low: int, scope: Scope) -> list[Line]:
    if as_linear(e):
        return []
    m, run = whole(Evaluator(scope).value(modulus, {})), run_of(e, n, low, scope)
    start, length, _ = period_of(e, n, low, m, scope, 0)
    order, u = len(run.coefficients), fresh_letter({f.text for f in walk(e)}, "uvgty")
    term = lone_term(e)
    u = term.text if term and term.inner == variable(n) else u
    rule = wording.recurrence(u, run.coefficients, single(n).plus(order))
    start = max(start, run.start)
    lines: list[Line] = [
        (
            "The sequence ",
            math(*dict.fromkeys([wording.term_of(u, single(n)), e])),
            " obeys ",
            rule,
            f". So each residue modulo {m} follows from the {order} before it.",
        ),
    ]
    places = range(low, start + length + order)
    if len(places) <= _MAX_RESIDUES:
        residues = [whole(Evaluator(scope).value(e, {n: j})) % m for j in places]
        lines += residue_tables(n, places, residues)
    first, again = (math(variable(n), number(j)) for j in (start, start + length))
    return [
        *lines,
        (
            f"The {order} residues from " if order > 1 else "The residue at ",
            again,
            " are those from " if order > 1 else " is that at ",
            first,
            f", so they repeat with the period {length:,}.",
        ),
    ]


def residue_tables(n: str, places: range, residues: list[int]) -> Iterator[Line]:
    for i in range(0, len(places), _COLUMNS):
        rows: tuple[Words, Words] = (
            (math(variable(n)), *map(str, places[i : i + _COLUMNS])),
            ("residue", *map(str, residues[i : i + _COLUMNS])),
        )
        yield Tabular(rows)


def common_divisors(
    a: Expression, b: Expression, n: str, low: int, scope: Scope
) -> tuple[list[Line], int, tuple[Expression, Expression]]:
    """The lines about their determinant c·q^n, the size of c·q, and the sides of that equation."""
    later = [moved(e, {n: single(n).plus(1)}) for e in (a, b)]
    determinant = times(a, later[1]) + negated(times(later[0], b))
    value, run = closed_form(determinant, scope).result, run_of(determinant, n, low, scope)
    name: Words = ("by Cassini's identity",) if len(scope.used_in(a, b)) == 1 and b == later[0] else ()
    lines: list[Line] = [
        ("A common divisor of ", math(a), " and ", math(b), " also divides"),
        Display(equation(determinant, value, scope), name),
    ]
    return lines, abs(whole(run.initial[0]) * whole(run.coefficients[0])), (determinant, value)


def _determinant(a: Expression, b: Expression, n: str, low: int, scope: Scope) -> list[Line]:
    lines, size, _ = common_divisors(a, b, n, low, scope)
    tables = (one for e in (a, b) if size > 1 for one in _residues(e, number(size), n, low, scope))
    return [*lines, (f"So the gcd follows from the residues modulo {size}.",), *tables]


def _leading_term(e: Expression, n: str, low: int, scope: Scope) -> list[Line]:
    top, divisors, _ = fraction_of(e, n, low, scope)
    if as_linear(e):
        return []
    formula = (
        in_roots(components(top.coefficients, top.initial, top.start), n, frozenset())
        if top.coefficients
        else number(0)
    )
    start, step = sign_settles(top)
    shown = math(formula) if divisors else line(relation(e, "=", formula), scope, at_least(n, top.start))
    where = f"In each residue class modulo {step}, the" if step > 1 else "The"
    lines: list[Line] = [
        (
            "Over a common denominator, the top of the difference is"
            if divisors
            else "In its roots, the difference is",
        ),
        Display(shown),
    ]
    tail: Words = (
        f"{where} term of the largest root outweighs all the others together from ",
        math(variable(n), number(start)),
        " on, and gives the sign.",
    )
    return lines + ([tail] if len(top.coefficients) > 1 else [])
