"""From a prepared tree to its form, with every sum worked out from the inside.

A binomial sum has a rational generating function, so twice as many values as the order of its denominator
fix it. They are added up directly, once for each factor that holds the other letters.
"""

from math import factorial, lcm

from flint import fmpq

from ledin.algebra.numbers.exact import ONE, ZERO
from ledin.algebra.numbers.parameters import parameter
from ledin.algebra.numbers.scalars import Scalar
from ledin.algebra.recurrences.characteristic import shortest_recurrence, without_zero_roots
from ledin.errors import OutsideError
from ledin.formulas.printer import as_text
from ledin.formulas.tree import Expression, Factor, alone, base_of, letters_of
from ledin.questions.finding.forms import forms
from ledin.questions.finding.forms.forms import Atom, Form, Monomial
from ledin.questions.finding.forms.linearise import linearised
from ledin.questions.finding.forms.members import member
from ledin.questions.finding.sums import summing
from ledin.questions.finding.sums.fitting import Fitter
from ledin.questions.language.linear import Linear, as_linear, floored, letters_in, linear_of, single
from ledin.questions.proving.domain.inequalities import least
from ledin.questions.proving.equations.binomial_sums import shape_of, varies
from ledin.questions.proving.equations.prepare import Preparer
from ledin.questions.proving.recurrences.shortest import run_of


class Expander:
    def __init__(self, preparer: Preparer, fitter: Fitter) -> None:
        self.preparer, self.fitter = preparer, fitter
        self._late_starts = 0  # binomial sums so far whose forms miss their first values

    def form(self, e: Expression) -> Form:
        total: Form = {}
        for term in e:
            forms.add_to(total, forms.product(map(self._raised, term.factors)), term.coefficient)
        return total

    def _raised(self, factor: Factor) -> Form:
        if letters_of(alone(factor)).isdisjoint(self.preparer.integers) and factor.kind != "sum":
            return forms.constant(self.preparer.evaluator.value(alone(factor), {}))
        if not factor.exponent:
            return self._base(factor)
        if (exponent := linear_of(factor.exponent)).terms:
            return forms.exponential(self.preparer.evaluator.value(base_of(factor), {}), exponent)
        base, result = self._base(factor), forms.constant(ONE)
        if exponent.constant < 0:
            base = _inverse(base)
        for i in range(abs(exponent.constant)):
            result = forms.product([result, base])
            if i > 4 and len(result) > 40:
                result = self._kept_small(result)
        return result

    def _kept_small(self, form: Form) -> Form:
        return linearised(form, with_parameters=False)

    def _base(self, factor: Factor) -> Form:
        match factor.kind:
            case "letter" if factor.text not in self.preparer.integers:
                return forms.constant(parameter(factor.text))
            case "letter" | "floor":
                return forms.polynomial(linear_of(base_of(factor)))
            case "call":
                return member(self.preparer.scope.sequences[factor.text]).form(linear_of(factor.inner))
            case "fraction":
                return forms.product([self.form(factor.inner), _inverse(self.form(factor.parts[0]))])
            case "binomial":
                top, j = self.form(factor.inner), linear_of(factor.parts[0]).constant
                falling = forms.product(forms.added([top, forms.constant(fmpq(-i))]) for i in range(j))
                return forms.scaled(falling, fmpq(1, factorial(j)))
            case "rootsum":
                return self._fitted(base_of(factor))
            case "sum" if factor.inner[0].factors and varies(factor.inner[0].factors[0]):
                return self._by_residues(factor, self.form(alone(*factor.inner[0].factors[1:])))
            case "sum":
                before, (low, high) = self._late_starts, factor.parts
                terms = self.form(factor.inner)
                if (
                    self._late_starts > before
                    and len(letters_of(alone(factor)) & self.preparer.integers) == 1
                ):
                    return self._fitted(base_of(factor))
                return summing.total(terms, factor.text, linear_of(low), as_linear(high))
        return self.form(factor.inner)

    def _fitted(self, e: Expression) -> Form:
        """From its values, where it is in one letter."""
        if len(letters := letters_of(e) & self.preparer.integers) != 1:
            raise OutsideError(f"{as_text(e)} has a closed form here only in one integer letter")
        run = run_of(e, n := min(letters), 0, self.preparer.scope)
        return (
            self.fitter.fitted(run.coefficients, list(run.initial), n, run.start) if run.coefficients else {}
        )

    def _by_residues(self, total: Factor, body: Form) -> Form:
        """A further letter r in a floor with k or n is taken as d·r + i, for one i at a time."""
        own = {total.text, shape_of(total, total.inner[0].factors[0]).n}
        mixed = [name for name in forms.names_in(body) if letters_in(name) & own]
        if not (r := min((letter for name in mixed for letter in letters_in(name) - own), default=None)):
            return self._binomial_sum(total, body)
        d, found = lcm(*(single(name).period(r) for name in mixed)), Form()
        for i in range(d):
            part = self._by_residues(total, forms.substituted(body, r, single(r).times(d).plus(i)))
            is_i = floored(single(r).plus(-i), d).minus(floored(single(r).plus(-i - 1), d))
            forms.add_to(
                found,
                forms.product([forms.substituted(part, r, floored(single(r), d)), forms.polynomial(is_i)]),
            )
        return found

    def _binomial_sum(self, total: Factor, body: Form) -> Form:
        k, (binomial, *rest) = total.text, total.inner[0].factors
        shape = shape_of(total, binomial)
        n, weight = shape.n, self.preparer.evaluator.function(alone(binomial))
        order = self.preparer.bound.orders(alone(total._replace(exponent=())))[n]
        first = max(0, *(least(condition) or 0 for condition in shape.conditions))
        own = {k, n}
        body = forms.with_atoms(body, lambda atom: _separated(atom, own))
        found: Form = {}
        for outside, g in forms.grouped(
            body, lambda m: forms.parted(m, lambda name: letters_in(name) <= own)
        ).items():
            values, known = list[Scalar](), dict[tuple[int, int], Scalar]()
            holds_n = n in letters_of(alone(*rest))
            for at in range(first, first + 2 * order + 1):
                values.append(ZERO)
                for j in range(shape.low.at({n: at}), shape.high.at({n: at}) + 1):
                    if (key := (j, at if holds_n else 0)) not in known:
                        known[key] = forms.value_at(g, {k: j, n: at})
                    values[-1] = values[-1] + weight({k: j, n: at}) * known[key]
            full = shortest_recurrence(values)
            self._late_starts += bool(full and not full[-1])
            if recurrence := without_zero_roots(full):
                skipped = len(full) - len(recurrence)
                forms.add_to(
                    found, self.fitter.fitted(recurrence, values[skipped:], n, first + skipped), by=outside
                )
        return found


def _separated(atom: Atom, own: set[str]) -> Form:
    """u(x + y) = Σ(i) u(x + i)·u_i(y), where y holds the other letters."""
    x = Linear(tuple(pair for pair in atom.index_terms if letters_in(pair[0]) <= own))
    y = Linear(atom.index_terms).minus(x)
    return forms.added(
        forms.product([forms.unit_sequence(atom, x.plus(i)), forms.unit_sequence(atom._replace(place=i), y)])
        for i in range(len(forms.family_in(atom).coefficients))
    )


def _inverse(form: Form) -> Form:
    """Of a number times powers c^letter, which is all that a prepared tree divides by."""
    ((monomial, c),) = form.items()
    powers = (forms.exponential(base.value, Linear(((name, -1),))) for name, base in monomial.bases)
    return forms.product([{Monomial(): ONE / c}, *powers])
