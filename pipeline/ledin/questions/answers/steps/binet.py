"""The book's proofs by Binet's formula: put in the powers of the roots, and multiply out."""

from ledin.algebra.numbers.scalars import Scalar
from ledin.algebra.recurrences.binet import components, exact_roots
from ledin.formulas.prose import Display, Line, Words, listed, math
from ledin.formulas.tree import (
    ONE,
    Expression,
    Factor,
    alone,
    as_term,
    calls_in,
    holds,
    letters_of,
    number,
    only_factor,
    power,
    replaced,
    times,
    variable,
)
from ledin.questions.answers import wording
from ledin.questions.answers.steps.checked import equation
from ledin.questions.answers.steps.frame import golden_rule
from ledin.questions.answers.steps.rewriting import as_written
from ledin.questions.finding.explicit import explicit_formula
from ledin.questions.finding.forms.layout import scalar_tree
from ledin.questions.language.linear import linear_of, single
from ledin.questions.language.moving import moved
from ledin.questions.language.radicals import combination_tree, raised_to
from ledin.questions.language.sequences import Scope
from ledin.questions.proving.recurrences.shortest import run_of


def by_binet(left: Expression, right: Expression, scope: Scope) -> list[Line] | None:
    """For an equation without sums. It is None unless every sequence has two different roots."""
    calls = calls_in(left + right)
    is_binets_own = len(calls) == 1 and not calls[0].exponent  # it must not be proven from itself
    if is_binets_own or not (formulas := _formulas(left + right, scope)):
        return None
    sides = [_in_roots(side, formulas) for side in (left, right)]
    common = [as_written(side, scope) for side in sides]
    if not common[0] or common[0] != common[1]:
        return None
    lines = _quoted(formulas, scope)
    for name, side, in_roots in zip(("left", "right"), (left, right), sides, strict=True):
        chain = list(dict.fromkeys((side, in_roots, common[0])))
        equation(side, in_roots, scope)
        equation(side, common[0], scope)
        lines.append((f"The {name} side is" + (" that already." if not chain[1:] else ""),))
        lines += [Display(math(*chain[:2]))] if chain[1:] else []
        lines += [Display(math((), e), ("multiplied out",)) for e in chain[2:]]
    return [*lines, ("So the two sides are equal.",)]


def by_the_binomial_theorem(left: Expression, right: Expression, scope: Scope) -> list[Line] | None:
    """For Σ(k=0..n) binomial(n,k)·g(k), where g is a combination of powers."""
    total = only_factor(left)
    if (
        not total
        or total.kind != "sum"
        or total.parts[0] != number(0)
        or total.inner[1:]
        or holds(right, "sum")
    ):
        return None
    k, high, (term,) = total.text, total.parts[1], total.inner
    pascal = Factor("binomial", inner=high, parts=(variable(k),))
    rest = alone(*(factor for factor in term.factors if factor != pascal))
    if term.factors.count(pascal) != 1 or letters_of(rest) != {k} or scope.parameters_in(left):
        return None
    body = times(number(term.coefficient), rest)
    if not (powers := powers_in(body, k, scope)):
        return None
    formulas = _formulas(left + right, scope)
    split = combination_tree(
        [(c, raised_to(root, single(k), scalar_tree)) for c, root in powers], scalar_tree
    )
    bases = [(*ONE, as_term(scalar_tree(root))) for _, root in powers]
    summed = combination_tree(
        [(c, power(base, high)) for (c, _), base in zip(powers, bases, strict=True)], scalar_tree
    )
    last = _in_roots(right, formulas)
    if holds(last, "call"):
        return None
    sums = listed(
        (
            (equation(base, scalar_tree(root + 1), scope),)
            for (_, root), base in zip(powers, bases, strict=True)
        ),
        " and ",
    )
    equation(summed, last, scope)
    lines = _quoted(formulas, scope)
    if split not in (body, _in_roots(body, formulas)):
        lines += [("So",), Display(equation(body, split, scope))]
    return [
        *lines,
        ("Now the binomial theorem, used for each root, gives",),
        Display(equation(left, summed, scope)),
        Display(math((), last), ("as ", *sums)),
        *([Display(math((), right), ("by Binet's formula",))] if last != right else []),
    ]


def powers_in(e: Expression, n: str, scope: Scope) -> list[tuple[Scalar, Scalar]]:
    """The factor and the base of each power in e. It is empty if a root is repeated, or is no square root."""
    run = run_of(e, n, 0, scope)
    parts = components(run.coefficients, run.initial, run.start)
    if run.start or any(part.degree or not exact_roots(part.factor) for part in parts):
        return []
    return [(part.at(root), root) for part in parts for root in exact_roots(part.factor)]


def _formulas(e: Expression, scope: Scope) -> dict[str, Expression]:
    """Binet's formula in n for each sequence in e, or nothing if one of them has none."""
    used = scope.used_in(e)
    if any(w.parameters or w.head or len(w.coefficients) != 2 for w in used):
        return {}
    terms = {w.symbol: wording.term_of(w.symbol, single("n")) for w in used}
    is_plain = all(powers_in(term, "n", scope) for term in terms.values())
    return {symbol: explicit_formula(term, scope) for symbol, term in terms.items()} if is_plain else {}


def _in_roots(e: Expression, formulas: dict[str, Expression]) -> Expression:
    return replaced(
        e,
        lambda f: (
            moved(formulas[f.text], {"n": linear_of(f.inner)})
            if f.kind == "call" and f.text in formulas
            else None
        ),
    )


def _quoted(formulas: dict[str, Expression], scope: Scope) -> list[Line]:
    lines: list[Line] = [("We use Binet's formula:",)] if formulas else []
    lines += [
        Display(equation(wording.term_of(symbol, single("n")), e, scope)) for symbol, e in formulas.items()
    ]
    for coefficients in dict.fromkeys(scope.sequences[symbol].coefficients for symbol in formulas):
        if len(roots := exact_roots(coefficients)) == 2 and holds(
            product := times(*map(scalar_tree, roots)), "function"
        ):
            rule: Words = golden_rule(product)[1:]
            lines.append(
                (
                    "The roots have ",
                    equation(product, scalar_tree(-coefficients[1]), scope),
                    *((", ", *rule) if rule else ()),
                    ".",
                )
            )
    return lines
