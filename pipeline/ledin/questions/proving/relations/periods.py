"""From which n on a claim in one integer letter repeats, and with which period.

Whether it holds is then seen by looking at each n up to the end of the first period. Signs settle as in
signs.py, and residues repeat. A remainder, a gcd or an absolute value has finitely many cases, each of which
settles in its turn. A floor is two inequalities. A varying divisor needs a quotient that obeys a recurrence.
"""

from contextlib import suppress
from math import gcd, lcm
from typing import NamedTuple

from flint import fmpq

from ledin.algebra.numbers.scalars import rationals
from ledin.algebra.recurrences.periods import Integers, period
from ledin.errors import LimitError, OutsideError
from ledin.formulas import tree
from ledin.formulas.printer import as_text
from ledin.formulas.tree import (
    Expression,
    Factor,
    alone,
    base_of,
    divided,
    letters_of,
    negated,
    number,
    replaced,
    times,
    walk,
)
from ledin.questions.language.claims import Claim, Relation, relation, relations_in, terms_in
from ledin.questions.language.functions import whole
from ledin.questions.language.linear import single
from ledin.questions.language.moving import moved
from ledin.questions.language.sequences import Scope
from ledin.questions.proving.evaluation.exact import Evaluator
from ledin.questions.proving.kinds import is_special
from ledin.questions.proving.recurrences.shortest import Run, fraction_of, quotient_of, run_of
from ledin.questions.proving.relations.eventual_signs import sign_settles

MAX_LOOKED_AT = 50_000  # values of n
_MAX_CASES = 300
_BY_CASES = ("abs", "mod", "gcd")


class Settled(NamedTuple):
    start: int
    period: int = 1


def both(*parts: Settled) -> Settled:
    return Settled(max(part.start for part in parts), lcm(*(part.period for part in parts)))


def whole_terms(run: Run) -> tuple[Integers, Integers, int]:
    """Its coefficients, its first terms times the least number that makes them whole, and that number."""
    coefficients, initial = rationals(run.coefficients), rationals(run.initial)
    if coefficients is None or initial is None:
        raise OutsideError("divisibility needs rational numbers, and numbers for the parameters")
    if any(c.q != 1 for c in coefficients):
        raise OutsideError("its denominators grow, so it is not whole for ever")
    scale = lcm(*(int(term.q) for term in initial))
    return tuple(int(c.p) for c in coefficients), tuple(int((term * scale).p) for term in initial), scale


class Settler:
    """Raises OutsideError and LimitError where it cannot tell."""

    def __init__(self, n: str, low: int, scope: Scope) -> None:
        self.n, self.low, self.scope = n, low, scope
        self.evaluator, self.cases = Evaluator(scope), 0

    def claim(self, claim: Claim) -> Settled:
        return both(*(self._link(link) for one in relations_in(claim) for link in one.links()))

    def _link(self, link: Relation) -> Settled:
        special = [f for f in walk(terms_in(link)) if is_special(f) and letters_of(base_of(f))]
        if not letters_of(terms_in(link)):
            return Settled(self.low)
        if not special:
            return (
                self._divides(*link.division)
                if link.division
                else self._sign(link.sides[0] + negated(link.sides[1]))
            )
        factor = special[-1]._replace(exponent=())
        if letters_of(alone(factor)) != {self.n}:
            raise OutsideError(f"{as_text(alone(factor))} is outside the class: it holds another letter")
        if factor.text not in _BY_CASES or (factor.text == "mod" and letters_of(factor.parts[0])):
            return self._between(link, factor)
        settled, values = self._cases(factor)
        if (cases := self.cases + len(values)) > _MAX_CASES and self._holds_n(link, factor):
            raise LimitError(f"the cases are past the limit of {_MAX_CASES}")
        if not self._holds_n(link, factor):
            return settled
        self.cases = cases
        return both(settled, *(self._link(_put(link, factor, value)) for value in values))

    def _holds_n(self, link: Relation, factor: Factor) -> bool:
        return factor.text == "abs" or bool(letters_of(terms_in(_put(link, factor, tree.ONE))))

    def _cases(self, factor: Factor) -> tuple[Settled, list[Expression]]:
        """What the factor may be, once it is settled which of them it is."""
        if factor.text == "abs":
            return self._sign(factor.inner), [factor.inner, negated(factor.inner)]
        arguments = (factor.inner, factor.parts[0])
        fixed = [e for e in arguments if not letters_of(e)]
        modulus = self._whole(fixed[0]) if fixed else self._multiple_of_gcd(*arguments)
        if not modulus:
            raise OutsideError(f"{as_text(alone(factor))} is outside the class")
        settled = both(*(self._residues(e, abs(modulus)) for e in arguments))
        values = set()
        for n in self._one_period(settled):
            with suppress(ArithmeticError):
                values.add(whole(self.evaluator.value(alone(factor), {self.n: n})))
        return settled, [number(value) for value in sorted(values)]

    def _multiple_of_gcd(self, a: Expression, b: Expression) -> int:
        """The gcd divides a(n)·b(n+1) − a(n+1)·b(n). Let that be c·q^n, and no prime of q divide both."""
        later = [moved(e, {self.n: single(self.n).plus(1)}) for e in (a, b)]
        runs = [
            run_of(e, self.n, self.low, self.scope)
            for e in (a, b, times(a, later[1]) + negated(times(later[0], b)))
        ]
        (_, _, scale_a), (_, _, scale_b), (q, c, _) = map(whole_terms, runs)
        if len(q) == 1 and scale_a == scale_b == 1 and all(run.start == self.low for run in runs):
            settled = both(*(self._residues(e, abs(q[0])) for e in (a, b)))
            places = range(self.low, self._one_period(settled).stop)
            if all(
                gcd(q[0], *(whole(self.evaluator.value(e, {self.n: n})) for e in (a, b))) == 1 for n in places
            ):
                return c[0]
        raise OutsideError(
            f"gcd({as_text(a)}, {as_text(b)}) is outside the class: it divides no fixed determinant"
        )

    def _between(self, link: Relation, factor: Factor) -> Settled:
        """A floor, or a remainder by what varies, that is all of one side."""
        others = [side for side in link.sides if side != alone(factor)]
        if link.division or len(others) != 1 or (factor.parts and not link.is_equation):
            raise OutsideError(
                f"{as_text(alone(factor))} is in the class only as one whole side of an equation"
            )
        x, (other,) = factor.inner, others
        if factor.parts:
            (modulus,) = factor.parts
            needed = [relation(modulus, "|", x + negated(other)), relation(other, "<", modulus)]
            needed += [relation(e, ">", number(0)) for e in (other, modulus)] + [relation(tree.ONE, "|", x)]
        else:
            if factor.text == "round":
                x += number(fmpq(1, 2))
            needed = [relation(other, "<=", x), relation(x, "<", other + tree.ONE)]
            if not link.is_equation and whole_terms(run_of(other, self.n, self.low, self.scope))[2] != 1:
                raise OutsideError(f"{as_text(alone(factor))} must be compared with a whole number")
        return both(*map(self._link, [*needed, relation(tree.ONE, "|", other)]))

    def _sign(self, e: Expression) -> Settled:
        top, divisors, bottom = fraction_of(e, self.n, self.low, self.scope)
        return both(*(Settled(*sign_settles(run)) for run in (top, bottom, *divisors)))

    def _run(self, e: Expression) -> tuple[Run, Settled]:
        """And when it is settled whether e has a value."""
        top, divisors, bottom = fraction_of(e, self.n, self.low, self.scope)
        if not (run := quotient_of(top, bottom) if divisors else top):
            raise OutsideError(f"{as_text(e)} obeys no short recurrence, as it would if it were always whole")
        return run, both(Settled(run.start), *(Settled(*sign_settles(divisor)) for divisor in divisors))

    def _residues(self, e: Expression, modulus: int) -> Settled:
        run, settled = self._run(e)
        return both(settled, _repeats(run, modulus))

    def _divides(self, divisor: Expression, e: Expression) -> Settled:
        if not letters_of(divisor):
            return self._residues(e, abs(modulus)) if (modulus := self._whole(divisor)) else self._sign(e)
        (top, settled), (bottom, also) = self._run(e), self._run(divisor)
        if not bottom.coefficients:
            return both(also, self._sign(e))
        if not (found := quotient_of(top, bottom)):
            raise OutsideError(
                f"{as_text(divided(e, divisor))} obeys no short recurrence, as it would if it were "
                "always whole"
            )
        zeros = Settled(found.start) if whole_terms(found)[2] == 1 else Settled(*sign_settles(bottom))
        return both(settled, also, zeros, _repeats(found, 1), _repeats(bottom, 1))

    def _whole(self, e: Expression) -> int:
        try:
            return whole(self.evaluator.value(e, {}))
        except ArithmeticError as error:
            raise OutsideError(f"the modulus {as_text(e)} is not a whole number") from error

    def _one_period(self, settled: Settled) -> range:
        check_length(settled, self.low)
        return range(settled.start, settled.start + settled.period)


def check_length(settled: Settled, low: int) -> None:
    if settled.start + settled.period - low > MAX_LOOKED_AT:
        what = (
            f"it repeats only after {settled.period:,} values"
            if settled.period > settled.start - low
            else f"it settles only near {settled.start:,}"
        )
        raise LimitError(f"{what}, past the limit of {MAX_LOOKED_AT:,} that are looked at")


def _repeats(run: Run, modulus: int) -> Settled:
    """Whether a term is whole repeats with its residue."""
    coefficients, initial, scale = whole_terms(run)
    start, length = period(coefficients, initial, modulus * scale)
    return Settled(run.start + start, length)


def _put(link: Relation, factor: Factor, value: Expression) -> Relation:
    def change(e: Expression) -> Expression:
        return e and replaced(e, lambda other: value if other == factor else None)

    return Relation(tuple(map(change, link.sides)), link.signs, change(link.modulus))
