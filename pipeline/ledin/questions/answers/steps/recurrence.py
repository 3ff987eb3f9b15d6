"""A recurrence, solved as in a textbook: characteristic equation, roots, particular solution, constants."""

from functools import cache
from math import comb

from ledin.algebra.numbers.exact import ONE, ZERO
from ledin.algebra.numbers.scalars import Scalar, Vector, combination, inner
from ledin.algebra.recurrences.binet import exact_roots
from ledin.algebra.recurrences.characteristic import Coefficients, factors
from ledin.algebra.recurrences.euclid import monic
from ledin.formulas import tree
from ledin.formulas.prose import Display, Line, Words, listed, math
from ledin.formulas.tidy import letter
from ledin.formulas.tree import Expression, alone, as_term, number, substituted, times, variable
from ledin.questions.answers import wording
from ledin.questions.answers.steps.checked import equation, line
from ledin.questions.answers.steps.rewriting import as_written
from ledin.questions.finding.explicit import characteristic_tree, factored_polynomial, root_letter
from ledin.questions.finding.forms.layout import scalar_tree
from ledin.questions.finding.recurrences import RootForm
from ledin.questions.language.claims import relation
from ledin.questions.language.linear import Linear, single
from ledin.questions.language.moving import moved
from ledin.questions.language.radicals import combination_tree, raised_to
from ledin.questions.language.sequences import Scope
from ledin.questions.proving.domain.inequalities import at_least
from ledin.questions.proving.evaluation.exact import Evaluator
from ledin.questions.proving.recurrences.typed_sequences import shape_of_rule
from ledin.questions.reading.definitions import written_out


def by_its_roots(
    solution: RootForm, result: Expression, is_general: bool, group: list[str], scope: Scope
) -> list[Line]:
    w, n, own = solution.w, solution.n, solution.own
    r, term = root_letter(solution.taken | {n}), wording.term_of(w.symbol, single(n))
    lines = _eliminated(solution, group, scope) if group[1:] else []
    polynomial, factored = characteristic_tree(own, r), factored_polynomial(own, r)
    equation(polynomial, factored, scope)
    lines += [
        ("The characteristic equation is",),
        Display(math(*dict.fromkeys([polynomial, factored]), number(0))),
        _roots(own, r),
    ]
    if not (basis := solution.basis()):
        return [
            *lines,
            ("The first terms fix the factor of each root, which gives",),
            Display(math(term, result)),
        ]
    homogeneous, particular = (
        tuple(as_term(times(variable(name), e)) for name, e, _ in basis),
        solution.particular(),
    )
    if particular != number(0) and w.rule and not group[1:]:
        lines += [("So the homogeneous recurrence has the general solution",), Display(math(homogeneous))]
        lines += _particular(solution, particular, scope)
    lines += [("So the general solution is",), Display(math(term, solution.general()))]
    if is_general:
        return lines
    lines.append(("The first terms give",))
    values = {name: scalar_tree(value) for name, _, value in basis}
    for j in range(solution.start, solution.start + len(basis)):
        weights = [(Evaluator(scope).value(e, {n: j}), variable(name)) for name, e, _ in basis]
        side = tuple(
            t
            for c, e in (*weights, (Evaluator(scope).value(particular, {n: j}), tree.ONE))
            if c
            for t in combination_tree([(c, e)], scalar_tree)
        )
        equation(substituted(side or number(0), values), scalar_tree(w.value(j)), scope)
        lines.append(
            Display(
                math(wording.term_of(w.symbol, Linear((), j)), side or number(0), scalar_tree(w.value(j)))
            )
        )
    constants = listed(((math(variable(name), value),) for name, value in values.items()), " and ")
    return [
        *lines,
        ("Hence ", *constants, ". For all ", math(variable(n), number(solution.start), sign=">="), ","),
        Display(math(term, result)),
    ]


def _eliminated(solution: RootForm, group: list[str], scope: Scope) -> list[Line]:
    """Later terms of the first sequence are written in the terms at the start, until the others cancel."""
    w, n, own = solution.w, solution.n, solution.own
    rules = {name: rule for name in group if (rule := scope.sequences[name].rule)}
    shapes = {name: shape_of_rule(name, rule.sides, group, scope) for name, rule in rules.items()}
    depth = max(1, *(lag for shape in shapes.values() for _, lag in shape.weights))
    state = [(name, j) for name in rules for j in range(depth)]

    def written(name: str, j: int) -> tuple[Vector, Expression]:
        """The factors of the terms of the state, and what the forcing terms add."""
        if j < depth:
            return [ONE if place == (name, j) else ZERO for place in state], ()
        shape = shapes[name]
        parts = [(c, known(other, j - lag)) for (other, lag), c in shape.weights.items()]
        forcing = [
            (
                ONE / shape.lead,
                shape.forcing and moved(shape.forcing, {shape.n: single(n).plus(j - shape.shift)}),
            )
        ]
        forcing += [(c, rest) for c, (_, rest) in parts]
        weights = [inner((c for c, _ in parts), (row[i] for _, (row, _) in parts)) for i in range(len(state))]
        total = tuple(t for c, e in forcing if e for t in wording.scaled(c, e))
        return weights, total and as_written(total, scope)

    def shown(weights: Vector, places: list[tuple[str, int]], rest: Expression) -> Expression:
        terms = (
            (c, wording.term_of(name, single(n).plus(j)))
            for c, (name, j) in zip(weights, places, strict=True)
            if c
        )
        return (
            *(t for c, e in terms for t in wording.scaled(c, e)),
            *(rest if rest != number(0) else ()),
        ) or number(0)

    known, since, rows = cache(written), at_least(n, solution.start), list[tuple[Vector, Expression]]()
    lines: list[Line] = [
        ("We eliminate the other sequences. Putting the recurrences into one another gives",)
    ]
    for j in range(len(state) + 1):
        row, rest = known(w.symbol, j)
        term = wording.term_of(w.symbol, single(n).plus(j))
        lines += (
            [Display(line(relation(term, "=", shown(row, state, rest)), scope, since))] if j >= depth else []
        )
        if rows and (weights := combination([earlier for earlier, _ in rows], row)) is not None:
            break
        rows.append((row, rest))
    weights = weights or []
    left = (
        *rest,
        *(t for c, (_, e) in zip(weights, rows, strict=True) if c and e for t in wording.scaled(-c, e)),
    )
    alone_in_w = shown(
        weights[::-1], [(w.symbol, i) for i in reversed(range(j))], left and as_written(left, scope)
    )
    lines += [
        ("The last right side is a combination of the earlier terms, in which the others cancel:",),
        Display(line(relation(term, "=", alone_in_w), scope, since)),
    ]
    if (shortest := wording.recurrence(w.symbol, own, single(n).plus(len(own)))).sides != (term, alone_in_w):
        terms = listed((math(scalar_tree(w.value(solution.start + i))),) for i in range(j + 2 * len(own)))
        lines += [
            ("Its terms are ", *terms, ", which is enough to show that it also obeys"),
            Display(line(relation(shortest.sides[0], "=", shortest.sides[1]), scope, since)),
        ]
    return lines


def _roots(own: Coefficients, r: str) -> Words:
    found: list[Words] = []
    for factor, multiplicity in factors(own):
        times_over = f" (of multiplicity {multiplicity})" if multiplicity > 1 else ""
        roots: list[Words] = [(math(scalar_tree(root)), times_over) for root in exact_roots(factor)]
        found += roots or [
            (f"the {len(factor)} solutions of ", math(characteristic_tree(factor, r), number(0)), times_over)
        ]
    return (
        "Its roots are " if len(found) > 1 or len(own) > 1 else "Its root is ",
        *listed(found, " and "),
        ".",
    )


def _particular(solution: RootForm, particular: Expression, scope: Scope) -> list[Line]:
    rule, n = solution.w.rule or scope.sequences[solution.w.symbol].rule, solution.n
    assert rule
    formula = {solution.w.symbol: relation(wording.term_of(solution.w.symbol, single(n)), "=", particular)}
    left, right = (written_out(side, formula) for side in rule.sides)
    return [
        *_compared(solution, scope),
        ("So a particular solution is",),
        Display(math(particular)),
        ("Indeed, put into the recurrence it gives",),
        Display(
            line(
                relation(left, "=", right),
                scope,
                at_least(n, max(solution.start + len(solution.own) - rule.shift, 0)),
            )
        ),
    ]


def _compared(solution: RootForm, scope: Scope) -> list[Line]:
    """The method of undetermined coefficients: the trial form, and the equations for its unknowns."""
    n, own, parts = solution.n, solution.own, {part[:2]: part for part in solution.parts}
    tops = {
        factor: degree
        for factor, degree in sorted(parts, key=lambda slot: slot[1])
        if (factor, degree) not in solution.slots
    }
    slots = [
        (f, root, j)
        for f, top in tops.items()
        for root in exact_roots(f)
        for j in range(top, -1, -1)
        if (f, j) not in solution.slots
    ]
    names = [
        name
        for name in "CDEGHKMNPQRSUVWXYZ"
        if name not in solution.taken | {one.name for one in solution.basis()} and not scope.resolve(name)
    ]
    if len(slots) > len(names) or not all(map(exact_roots, tops)):
        return [("Try a combination of the terms that the forcing term is made of.",)]

    def shape(root: Scalar, j: int) -> Expression:
        return times(alone(*letter(n, j)), raised_to(root, single(n), scalar_tree))

    def trial(index: Linear) -> Expression:
        return tuple(
            as_term(times(variable(name), moved(shape(root, j), {n: index})))
            for name, (_, root, j) in zip(names, slots, strict=False)
        )

    values = [parts[f, j].at(root) if (f, j) in parts else ZERO for f, root, j in slots]
    equations: list[tuple[Expression, Scalar, Expression]] = []
    for root, t in dict.fromkeys((root, t) for _, root, j in slots for t in range(j, -1, -1)):
        weights = [
            sum((c * comb(j, t) * (-i) ** (j - t) / root**i for i, c in enumerate(monic(own))), ZERO)
            if other == root and j >= t
            else ZERO
            for _, other, j in slots
        ]
        if side := tuple(
            term
            for c, name in zip(weights, names, strict=False)
            if c
            for term in wording.scaled(c, variable(name))
        ):
            equations.append((side, inner(weights, values), shape(root, t)))
    applied = tuple(
        term for i, c in enumerate(monic(own)) if c for term in wording.scaled(c, trial(single(n).plus(-i)))
    )
    collected = tuple(as_term(times(side, e)) for side, _, e in equations)
    forcing = combination_tree([(value, e) for _, value, e in equations], scalar_tree)
    is_shared = any(factor in tops for factor, _ in solution.slots)
    why: Words = (", times a power of ", math(variable(n)), ", as they share a root") if is_shared else ()
    compared = listed(((math(side, scalar_tree(value)),) for side, value, _ in equations), " and ")
    solved = listed(
        ((math(variable(name), scalar_tree(value)),) for name, value in zip(names, values, strict=False)),
        " and ",
    )
    return [
        ("For a particular solution, try the shape of the forcing term", *why, ":"),
        Display(math(trial(single(n)))),
        ("Put into the homogeneous part of the recurrence, it gives",),
        Display(equation(applied, collected, scope)),
        (
            "That must be what the forcing term adds there, which is ",
            math(forcing),
            ". Comparing coefficients gives ",
            *compared,
            ". Hence ",
            *solved,
            ".",
        ),
    ]
