"""The proof of an equation by induction along a recurrence, in one letter after another.

In each step, cases of the definitions rewrite all terms into a few free ones. What is left is an identity of
polynomials, which may hold parameters. The recurrence is found with made-up values for the free terms.
"""

from functools import reduce
from itertools import pairwise

from ledin.algebra.numbers.scalars import Scalar, monomial_count
from ledin.algebra.recurrences.characteristic import common_multiple, shortest_recurrence
from ledin.formulas.printer import as_text
from ledin.formulas.tree import Expression, Factor, alone, holds, letters_of, negated, walk
from ledin.lean.cases import Body, Cases, Place, add_divisors
from ledin.lean.library import bullets
from ledin.lean.statement import Statement, left_out, linear_text
from ledin.questions.language.claims import Relation
from ledin.questions.language.linear import Linear, as_linear, single

_MAX_ORDER = 4
_MAX_MONOMIALS = 3000
_MAX_LENGTH = 400  # characters
_RING = "grind (ringSteps := 100000000) only"


def by_induction(statement: Statement, nonzero: list[Scalar]) -> tuple[list[str], list[str]]:
    """The lemmas, and the lines of the proof. What must not be 0 for a term to exist joins `nonzero`."""
    claim, has_lows = (
        statement.proven.claim,
        all(c.terms == single(min(c.letters)).terms for c in statement.bounds),
    )
    if not isinstance(claim, Relation) or claim.signs != ("=",) or claim.modulus or not has_lows:
        raise left_out("it has parameters, and is no equation with a least value for each letter")
    lows = {n: low for n in statement.integers if (low := statement.region.low(n)) is not None}
    gap, (left, right) = claim.sides[0] + negated(claim.sides[1]), map(statement.value, claim.sides)
    bodies = _bodies(gap, statement)
    for total, body in bodies.items():
        first, last = map(statement.index, total.parts)
        named = f"(total ({first}) ({last}) ({body.name} {body.letter}))"
        left, right = (side.replace(statement.value(alone(total)), named) for side in (left, right))
    letters = [*(f"({n} : Int)" for n in statement.integers), *(f"({p} : Rat)" for p in statement.parameters)]
    lemmas = [
        *(_step_lemma(statement, symbol) for symbol in statement.definitions),
        *(line for total, body in bodies.items() for line in _body_lemma(total, body, statement)),
        f"def gap {' '.join(letters)} : Rat := {left} - {right}",
    ]

    def worked_out(places: list[Place], seed: int = 0) -> tuple[Cases, list[Scalar]]:
        cases = Cases(statement, seed, nonzero, bodies)
        values = [cases.value(gap, place) for place in places]
        if max(map(monomial_count, values)) > _MAX_MONOMIALS or len(as_text(gap)) > _MAX_LENGTH:
            raise left_out("it has parameters, and is past the limit of size")
        return cases, values

    def gap_at(place: Place) -> str:
        indices = (f"({linear_text(place.get(n, single(n)))})" for n in statement.integers)
        return " ".join(["gap", *indices, *statement.parameters])

    def proof(place: Place, free: list[str]) -> list[str]:
        """For the goal that the gap is 0, with the letters of `place` fixed."""
        if not any(worked_out([place], seed)[1][0] for seed in range(3)):
            return _closing(f"{gap_at(place)} = 0", "gap", worked_out([place])[0].rules(lows))
        if not free:
            raise left_out("it has parameters, and its first cases do not follow from the definitions")
        n, *rest = free
        shifts: list[Place] = [{**place, n: single(n).plus(j)} for j in range(2 * _MAX_ORDER + 1)]
        r = common_multiple(shortest_recurrence(worked_out(shifts, seed)[1]) for seed in range(3))[::-1]
        if not 0 < len(r) <= _MAX_ORDER or not r[0]:
            raise left_out(f"it has parameters, and its order is past the limit of {_MAX_ORDER}")
        f, texts = f"(fun {n} => {gap_at(place)})", list(map(statement.scalar, r))
        if n in lows:
            head, end = (
                f"vanishes_from {f} [{', '.join(texts)}] ({lows[n]}) (fun {n} late => ?_)",
                " (by omega)",
            )
        else:
            add_divisors(nonzero, r[:1])
            head, end = (
                f"vanishes {f} {texts[0]} [{', '.join(texts[1:])}] (by grind only) (fun {n} => ?_)",
                "",
            )
        step = _recurrence(texts, [gap_at(one) for one in shifts[: len(r) + 1]])
        first = [
            "simp only [combined, Int.add_assoc, Int.reduceAdd]",
            *_closing(step, "gap", worked_out(shifts[: len(r) + 1])[0].rules(lows)),
        ]
        blocks = [first, *(proof({**place, n: Linear((), lows.get(n, 0) + j)}, rest) for j in range(len(r)))]
        return [f"refine {head} ⟨{'?_, ' * len(r)}trivial⟩ {n}{end}", *bullets(blocks)]

    return lemmas, [f"refine eq_of_sub (?_ : gap {statement.arguments} = 0)", *proof({}, statement.integers)]


def _closing(goal: str, definition: str, rules: list[str]) -> list[str]:
    listed = ",\n      ".join(rules)
    return [
        f"show {goal}; unfold {definition}",
        *([f"set_option simprocs false in simp -failIfUnchanged only [{listed}]"] if rules else []),
        f"all_goals (push_cast; {_RING})",
    ]


def _bodies(gap: Expression, statement: Statement) -> dict[Factor, Body]:
    """The sums from a fixed limit up to n, whose terms hold n. It must be the only letter of the claim."""
    if statement.parameters or len(statement.integers) != 1:
        return {}
    n, found = statement.integers[0], dict[Factor, Body]()
    for total in dict.fromkeys(f._replace(exponent=()) for f in walk(gap) if f.kind == "sum"):
        low, high = map(as_linear, total.parts)
        is_up_to_n = low and high and not low.terms and high.terms == single(n).terms
        if is_up_to_n and n in letters_of(total.inner) and not holds(total.inner, "sum"):
            shifts = [{n: single(n).plus(j)} for j in range(2 * _MAX_ORDER + 1)]
            runs = ([Cases(statement, seed, []).value(total.inner, at) for at in shifts] for seed in range(3))
            if not 0 < len(c := common_multiple(map(shortest_recurrence, runs))) <= _MAX_ORDER:
                raise left_out(f"the order of its terms is past the limit of {_MAX_ORDER}")
            found[total] = Body(f"body{len(found)}", n, c)
    return found


def _body_lemma(total: Factor, body: Body, statement: Statement) -> list[str]:
    """Its definition, and that a sum between fixed limits obeys the recurrence of its terms."""
    name, n, k = body.name, body.letter, total.text
    texts, cases = list(map(statement.scalar, body.coefficients[::-1])), Cases(statement, 0, [])
    shifts = [single(n).plus(j) for j in range(len(texts) + 1)]
    for at in shifts:
        cases.value(total.inner, {n: at})
    places, row, taken = _in_a_row(len(texts), n)
    of_a_term = _recurrence(texts, [f"{name} ({linear_text(at)}) {k}" for at in shifts])
    of_the_sum = _recurrence(texts, [f"total low high ({name} {at})" for at in places])
    proof = [
        taken,
        f"refine total_along {name} [{', '.join(texts)}] {n} (fun {k} => ?_) low high",
        "simp only [combined, Int.add_assoc, Int.reduceAdd]",
        *_closing(of_a_term, name, cases.rules({})),
    ]
    return [
        f"def {name} ({n} {k} : Int) : Rat := {statement.value(total.inner)}",
        f"theorem {name}_step (low high {' '.join(places)} : Int) (row : {row}) :",
        f"    {of_the_sum} := by",
        *(f"  {line}" for line in proof),
    ]


def _in_a_row(order: int, first: str) -> tuple[list[str], str, str]:
    """Names for order + 1 indices, the hypothesis that they are in a row, and the tactic that uses it."""
    places = [first, *(f"at{i}" for i in range(1, order + 1))]
    parts = [*(f"{j} = {i} + 1" for i, j in pairwise(places[:-1])), f"{places[-1]} = {first} + {order}"]
    pattern = f"⟨{', '.join(['rfl'] * order)}⟩" if order > 1 else "rfl"
    return places, " ∧ ".join(parts), f"obtain {pattern} := row"


def _step_lemma(statement: Statement, symbol: str) -> str:
    d, w = statement.definitions[symbol], statement.sequence(symbol)
    (places, row, taken), arguments = _in_a_row(len(d.coefficients), "at0"), " ".join(d.parameters)
    rule = _recurrence(list(map(statement.scalar, d.coefficients)), [f"{w} {i}" for i in places])
    return (
        f"theorem {d.name}_step {''.join(f'({p} : Rat) ' for p in d.parameters)}({' '.join(places)} : Int)\n"
        f"    (row : {row}) (allowed : "
        f"{statement.scalar(d.coefficients[0])} ≠ 0 ∨ {d.start} ≤ at0) :\n"
        f"    {rule} + {statement.value(d.forcing)} := by\n"
        f"  {taken}\n"
        f"  exact ({d.name}_rule {arguments}).step rfl rfl at0 allowed"
    )


def _recurrence(coefficients: list[str], terms: list[str]) -> str:
    """The last term as a combination of those before it, in the shape in which `combined` unfolds."""
    parts = [f"{c} * {term}" for c, term in zip(coefficients, terms[:-1], strict=True)]
    return f"{terms[-1]} = " + reduce(lambda rest, part: f"({part} + {rest})", reversed(parts), "0")
