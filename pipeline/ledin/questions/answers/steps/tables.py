"""The proof by a recurrence that both sides obey, and a table of as many values as its order.

The polynomial of each term is found for any first terms of its sequences, so it follows from the reason that
is given, and owes nothing to the claim.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import count, islice
from math import prod

from flint import fmpq

from ledin.algebra.numbers.exact import ONE
from ledin.algebra.recurrences.characteristic import (
    Coefficients,
    common_multiple,
    shortest_recurrence,
    without_zero_roots,
)
from ledin.algebra.recurrences.euclid import long_division, monic
from ledin.errors import Fault, InputError, LimitError
from ledin.formulas import tree
from ledin.formulas.printer import length
from ledin.formulas.prose import Display, Line, Math, Tabular, Words, listed, math
from ledin.formulas.tree import Expression, Factor, Term, alone, letters_of, number, variable, walk
from ledin.questions.answers import wording
from ledin.questions.answers.steps.checked import equation
from ledin.questions.finding.explicit import factored_polynomial
from ledin.questions.finding.forms.layout import scalar_tree
from ledin.questions.language.linear import linear_of, single
from ledin.questions.language.moving import moved
from ledin.questions.language.sequences import Scope
from ledin.questions.proving.decision import Proof
from ledin.questions.proving.domain.inequalities import points
from ledin.questions.proving.equations.binomial_sums import varies
from ledin.questions.proving.equations.grid import grid_of, prove, value_at
from ledin.questions.proving.equations.prepare import Preparer
from ledin.questions.proving.evaluation.exact import Evaluator
from ledin.questions.proving.recurrences.shortest import run_of

_MAX_ORDER = 36
_MAX_WITH_PARAMETERS = 10
_COLUMNS = 10
_WIDTH = 70  # characters of values in one row
_MAX_SHOWN = 100  # points


def by_recurrence(left: Expression, right: Expression, proof: Proof, scope: Scope) -> list[Line]:
    lines: list[Line] = []
    if proof.varying:
        a, b = map(Preparer(scope, left, right).prepared, (left, right))
        left, right = tree.times(a.top, b.bottom), tree.times(b.top, a.bottom)
        lines += [("Multiplied by what it divides by, the claim is",), Display(equation(left, right, scope))]
        own = prove(left, right, scope)
        if later := {n: low for n, low in (own.lows if own else {}).items() if low > proof.lows.get(n, low)}:
            proof = replace(proof, lows=proof.lows | later)
            below = listed(((math(variable(n), number(low), sign="<"),) for n, low in later.items()), " or ")
            lines.append(("For ", *below, " the claim divides by 0, or holds as it is worked out."))
    taken = {f.text for f in walk(left + right)} | scope.parameters_in(left, right)
    z = tree.fresh_letter(taken, "ztysuvghdreABCDEIKOWXYZ")
    u = tree.fresh_letter(taken | {z}, "uvsghdytreABCDEIKOWXYZ")
    grid = {}
    for n in proof.letters:
        reasons: dict[tuple[Coefficients, str], list[Term]] = {}
        for term in left + right:
            if (term := term._replace(negative=False)) != number(0)[0]:
                reasons.setdefault((_recurrence(term, n, proof, scope), why_it_recurs(term, n)), []).append(
                    term
                )
        rule = common_multiple(coefficients for coefficients, _ in reasons) or (ONE,)
        lines.append(
            (
                "In ",
                math(variable(n)),
                ", each part obeys a linear recurrence, with this characteristic polynomial:",
            )
        )
        for (coefficients, reason), terms in reasons.items():
            parts = listed(((math((term,)),) for term in dict.fromkeys(terms)), " and ")
            lines.append(Display(math(factored_polynomial(coefficients, z)), ("for ", *parts, f": {reason}")))
        first = proof.lows.get(n, 0)
        start = max(first, *(_obeyed_from(side, n, rule, scope, first) for side in (left, right)))
        since = (" from ", math(variable(n), number(start)), " on") if n in proof.lows else ()
        lines.append(("So both sides obey the recurrence of the least common multiple", *since, ":"))
        lines.append(Display(wording.recurrence(u, rule, single(n).plus(len(rule)))))
        grid[n] = range(first, start + len(rule))
    return [*lines, *_values(left, right, grid, proof, scope)]


def _recurrence(term: Term, n: str, proof: Proof, scope: Scope) -> Coefficients:
    sequences, numbers = dict(scope.sequences), count(1)

    def renamed(e: Expression) -> Expression:
        def change(factor: Factor) -> Expression:
            if factor.kind == "call" and letters_of(factor.inner):
                w, i = scope.sequences[factor.text], next(numbers)
                initial = tuple(fmpq(pow(7 + i, 5 + j, 1009)) for j in range(len(w.initial)))
                factor = factor._replace(text=f"_{i}")
                sequences[factor.text] = replace(w, symbol=factor.text, initial=initial, rule=None)
            return tree.rebuilt(factor, renamed)

        return tree.mapped(e, change)

    found = []
    # With letters for first terms the search is far slower, and numbers in their place find the same.
    for e in dict.fromkeys([*([(term,)] if not scope.parameters_in((term,)) else []), renamed((term,))]):
        preparer = Preparer(
            Scope(sequences, {}), e, *(tree.power(number(2), variable(name)) for name in proof.letters)
        )
        prepared = preparer.prepared(e)
        grid, value = grid_of(prepared, preparer), preparer.evaluator.function(prepared.top)
        if len(own := grid.pop(n, range(1))) > (
            _MAX_WITH_PARAMETERS if scope.parameters_in((term,)) else _MAX_ORDER
        ):
            raise LimitError("the recurrence is too long to write out")
        for point in points(grid):
            values = [value(point | {n: own.start + j}) for j in range(2 * len(own))]
            found.append(without_zero_roots(shortest_recurrence(values)))
    return common_multiple(found)


def why_it_recurs(term: Term, n: str) -> str:
    moving = [factor for factor in walk((term,)) if n in letters_of(alone(factor))]
    sums = [factor for factor in moving if factor.kind == "sum"]
    calls = [factor for factor in moving if factor.kind == "call"]
    if not moving:
        return "a constant has the root 1"
    if binomials := [(total, f) for total in sums for f in walk(total.inner) if varies(f)]:
        is_pascal = all((f.inner, *f.parts) == (variable(n), variable(total.text)) for total, f in binomials)
        if is_pascal:
            return "by the binomial theorem, a root r of the other factors becomes 1 + r"
        return "a binomial sum has a rational generating function, and this is its denominator, reversed"
    if any(factor.kind == "rootsum" for factor in moving):
        return "these are the roots that it is summed over"
    if sums:
        is_convolution = any(n in letters_of(total.inner) for total in sums)
        if is_convolution:
            return "this sum is a convolution, which multiplies the polynomials of its parts"
        return "a sum has the roots of its terms, and the root 1 once more"
    if any(factor.kind == "floor" for factor in moving):
        return "on each residue class a floor is linear, so a root gives way to all its roots of that degree"
    own = [factor for factor in term.factors if n in letters_of(alone(factor))]
    if len(own) == 1 and own[0].kind in ("group", "fraction") and not own[0].exponent:
        return "added terms pool their roots, products multiply them, and a polynomial factor repeats them"
    if not calls:
        return "a power has its base as a root, and a polynomial factor repeats the root"
    if len(own) > 1 or own[0].exponent:
        return "a product has the products of the roots of its factors"
    if linear_of(calls[0].inner).slope(n) == 1:
        return f"this is the recurrence of {calls[0].text}"
    return (
        f"a step of {linear_of(calls[0].inner).slope(n)} in the index raises the roots of "
        f"{calls[0].text} to that power"
    )


def _obeyed_from(side: Expression, n: str, rule: Coefficients, scope: Scope, first: int) -> int:
    """The n from which the side is proven to obey the rule.

    Any multiple of its own recurrence holds at once.
    """
    if letters_of(side) == {n} and not scope.parameters_in(side):
        with suppress(InputError):
            run = run_of(side, n, first, scope)
            if run.start == first and not long_division(monic(rule), monic(run.coefficients))[1]:
                return first
    shifts = [moved(side, {n: single(n).plus(i)}) for i in range(len(rule) + 1)][::-1]
    earlier = tuple(t for c, e in zip(rule, shifts[1:], strict=True) if c for t in wording.scaled(c, e))
    if not (proof := prove(shifts[0], earlier, scope)):
        raise Fault("the recurrence of a side failed its proof")
    return proof.lows.get(n, first)


def _values(
    left: Expression, right: Expression, grid: dict[str, range], proof: Proof, scope: Scope
) -> list[Line]:
    evaluator, size = Evaluator(scope, signed=bool(proof.others)), prod(map(len, grid.values()))
    columns, preparer = [], Preparer(scope, left, right)
    sides = [preparer.prepared(side).top if proof.others else side for side in (left, right)]
    for point in islice(points(grid), _MAX_SHOWN):
        values = [
            evaluator.value(side, point) if proof.others else value_at(side, point, evaluator)
            for side in sides
        ]
        if values[0] != values[1]:
            raise Fault("a value in the table failed its proof")
        columns.append([*map(number, point.values()), *map(scalar_tree, values)])
    headings: list[str | Math] = [*(math(variable(n)) for n in grid), "left", "right"]
    counted = f"{size} values" if size > 1 else f"{size} value"
    intro: Words = (f"That fixes each side from {counted}, and they agree:",)
    if not grid:
        intro = ("Both sides can be worked out:",)
    lines: list[Line] = [intro, *(_table(headings, part) for part in _parts(columns))]
    if size > _MAX_SHOWN:
        lines.append((f"The other {size - _MAX_SHOWN} values are left out here.",))
    signed = "A sum whose limits are reversed counts here as minus the terms between them."
    if proof.others:
        lines.append((signed,))
    return lines


def _parts(columns: list[list[Expression]]) -> Iterator[list[list[Expression]]]:
    part: list[list[Expression]] = []
    for column in columns:
        if part and (len(part) == _COLUMNS or sum(length(one[-1]) + 2 for one in (*part, column)) > _WIDTH):
            yield part
            part = []
        part.append(column)
    yield part


def _table(headings: list[str | Math], columns: list[list[Expression]]) -> Tabular:
    return Tabular(
        tuple((heading, *(math(column[i]) for column in columns)) for i, heading in enumerate(headings))
    )
