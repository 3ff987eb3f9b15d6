"""The book's proofs of a divisibility."""

from dataclasses import replace

from flint import fmpq

from ledin.algebra.numbers.scalars import combination, inner
from ledin.algebra.recurrences.characteristic import Coefficients
from ledin.formulas import tree
from ledin.formulas.printer import as_text, length
from ledin.formulas.prose import Display, Line, listed, math
from ledin.formulas.tree import (
    Expression,
    Factor,
    Term,
    alone,
    calls_in,
    divided,
    holds,
    is_function,
    letters_of,
    multiplied,
    negated,
    number,
    times,
    variable,
    walk,
)
from ledin.questions.answers import wording
from ledin.questions.answers.steps.checked import Explain, equation, line
from ledin.questions.answers.steps.frame import Induction
from ledin.questions.answers.steps.laws import SideRule
from ledin.questions.answers.steps.settling import common_divisors, residue_tables
from ledin.questions.finding.forms.layout import scalar_tree
from ledin.questions.finding.kin import stepped_recurrence
from ledin.questions.finding.sums.closed import closed_form
from ledin.questions.finding.sums.naming import in_sequences
from ledin.questions.language.claims import Claim, Relation, relation, terms_in
from ledin.questions.language.functions import is_whole, whole
from ledin.questions.language.linear import Linear, as_linear, linear_of, single
from ledin.questions.language.moving import moved
from ledin.questions.language.radicals import combination_tree, raised_to
from ledin.questions.language.sequences import Scope
from ledin.questions.proving.decision import Proof
from ledin.questions.proving.domain.inequalities import at_least
from ledin.questions.proving.domain.ranges import Range
from ledin.questions.proving.domain.whole_values import is_integral
from ledin.questions.proving.evaluation.exact import Evaluator
from ledin.questions.proving.recurrences.shortest import Run, fitted_run, quotient_of, run_of
from ledin.questions.proving.second_look import proven
from ledin.questions.reading.definitions import lone_term
from ledin.questions.reading.statement import read_expression

_MULTIPLIERS = 30  # tried, for c in E(n + 1) = c·E(n) + m·W
_MAX_CLASSES = 36


def by_induction(link: Relation, n: str, low: int, scope: Scope) -> list[Line] | None:
    """E(n + 1) = c·E(n) + m·(a whole number), or the same from more earlier cases."""
    if not link.division or link.signs == ("!=",) or letters_of(link.division[0]):
        return None
    (divisor, e), region, start = link.division, Range((at_least(n, low),)), Linear((), low)
    m, run = whole(Evaluator(scope).value(divisor, {})), run_of(e, n, low, scope)
    if m < 2 or run.start > low or not is_integral(e, region, scope) or not run.coefficients:
        return None
    rules: list[Coefficients] = [(fmpq(c),) for c in range(1, min(m, _MULTIPLIERS))]
    rules += [w.coefficients for w in scope.used_in(e)] + ([run.coefficients] if holds(e, "call") else [])
    ways = []
    for rule in (rule for rule in rules if len(rule) <= 3):
        if (rest := _rest(e, m, run, rule, n, scope)) and is_integral(rest, region, scope):
            induction = Induction(relation(divisor, "|", e), n, start, start, len(rule))
            multiple = multiplied(
                divisor,
                (Term(False, "", "", (Factor("group", inner=rest),)),)
                if rest[0].numerator and rest[0].factors
                else rest,
            )
            ways.append(
                (induction, SideRule(rule).applied(e, induction) + (multiple if rest != number(0) else ()))
            )
    if not ways:
        return None
    induction, later = min(ways, key=lambda way: (way[0].depth, length(way[1])))
    bases: list[Line] = []
    for one in induction.starts:
        here = induction.case(one).sides[1]
        value = scalar_tree(Evaluator(scope).value(here, {}))
        shown = equation(here, value, scope) if here != value else math(value)
        bases.append((*induction.base_head(one), math(divisor), " divides ", shown, "."))
    step = Display(
        line(relation(induction.at(e, induction.depth), "=", later), scope, at_least(n, low)),
        ("by the recurrence",) if holds(e, "call") else (),
    )
    earlier = listed(((math(induction.at(e, i)),) for i in range(induction.depth)), " and ")
    why = (
        "By the induction hypothesis, ",
        math(divisor),
        " divides ",
        *earlier,
        ", so it divides each term on the right. ",
    )
    head, *rest_of_it = induction.lines(bases, [step], why)
    return [
        head,
        *(
            [("We show that ", math(divisor), " divides the difference of the sides.")]
            if e not in link.sides
            else []
        ),
        *rest_of_it,
    ]


def _rest(e: Expression, m: int, run: Run, rule: Coefficients, n: str, scope: Scope) -> Expression:
    """What the rule leaves over, divided by m. Empty unless its first values are whole."""
    terms = run.terms(2 * len(run.coefficients) + len(rule))
    values = [(terms[j] - inner(rule, terms[:j][::-1])) / fmpq(m) for j in range(len(rule), len(terms))]
    if not all(map(is_whole, values)):
        return ()
    if len({call.text for call in calls_in(e)}) == 1 and not holds(e, "sum"):
        call = calls_in(e)[0]
        w, index = scope.sequences[call.text], Linear(linear_of(call.inner).terms)
        places = [index.plus(i) for i in reversed(range(len(w.coefficients)))]
        rows = [[w.term(place.at({n: run.start + j})) for j in range(len(values))] for place in places]
        if weights := combination(rows, values):
            return combination_tree(
                [(c, wording.term_of(w.symbol, place)) for c, place in zip(weights, places, strict=True)]
            )
    return in_sequences(fitted_run(run.start, values), n, scope.used_in(e), scope)


def by_residue_classes(link: Relation, n: str, low: int, scope: Scope) -> list[Line] | None:
    """For a polynomial with whole coefficients."""
    if not link.division or letters_of(link.division[0]):
        return None
    divisor, e = link.division
    if any(
        f.kind not in ("letter", "number", "group") or letters_of(f.exponent) for f in walk(e)
    ) or not is_integral(e, Range(), scope):
        return None
    if not 1 < (m := whole(Evaluator(scope).value(divisor, {}))) <= _MAX_CLASSES:
        return None
    values = [whole(Evaluator(scope).value(e, {n: j})) for j in range(m)]
    intro = (
        math(e),
        f" is a polynomial with whole coefficients, so its residue modulo {m} depends only on that of ",
        math(variable(n)),
        ":",
    )
    return [
        intro,
        *residue_tables(n, range(m), [value % m for value in values]),
        ("So the claim holds in each case.",),
    ]


def by_a_quotient(link: Relation, n: str, low: int, scope: Scope, explain: Explain) -> list[Line] | None:
    if not link.division or link.signs == ("!=",) or not letters_of(link.division[0]):
        return None
    divisor, e = link.division
    run = quotient_of(run_of(e, n, low, scope), run_of(divisor, n, low, scope))
    found = in_sequences(run, n, scope.used_in(e), scope) if run else ()
    if not found or not is_integral(found, Range((at_least(n, low),)), scope):
        return None
    right = multiplied(divisor, found)
    if not (proof := proven(e, right, scope)):
        return None
    lines: list[Line] = [
        ("As ", math(found), " is a whole number, it is enough to show"),
        Display(math(e, right)),
    ]
    return lines + explain(e, right, replace(proof, lows={n: low}), scope)


def by_a_determinant(link: Relation, n: str, low: int, scope: Scope, explain: Explain) -> list[Line] | None:
    """For gcd(a, b) = 1."""
    if link.signs != ("=",) or not is_function(link.sides[0], "gcd") or link.sides[1] != tree.ONE:
        return None
    factor = link.sides[0][0].factors[0]
    lines, size, (determinant, value) = common_divisors(factor.inner, factor.parts[0], n, low, scope)
    if size != 1 or not (proof := proven(determinant, value, scope)):
        return None
    lines.append(("which is 1 or -1. So the gcd is 1. It remains to prove that equation.",))
    return lines + explain(determinant, value, replace(proof, lows={n: low}), scope)


def by_euclid(claim: Claim, scope: Scope) -> list[Line]:
    """The proof of the gcd law, for the sequence of this claim."""
    w = scope.used_in(terms_in(claim))[0]
    p, minus_q = map(scalar_tree, w.coefficients)

    def read(pattern: str) -> Expression:
        return read_expression(pattern.format(w=w.symbol, p=as_text(p)).replace("(1)*", ""), scope)

    cassini = equation(
        read("{w}(n+1)^2 - {w}(n)*{w}(n+2)"), raised_to(-w.coefficients[1], single("n")), scope
    )
    lines: list[Line] = [
        ("By Cassini's identity, a common divisor of two neighbouring terms divides",),
        Display(cassini),
    ]
    if w.coefficients[1] ** 2 != 1:
        residue = relation(
            read("{w}(n+1)"),
            "=",
            raised_to(w.coefficients[0], single("n")),
            number(abs(whole(w.coefficients[1]))),
        )
        lines.append(
            (
                "But no prime factor of ",
                math(minus_q),
                " divides the later term, as the recurrence gives ",
                line(residue, scope, single("n")),
                ".",
            )
        )
    addition = equation(read("{w}(m+n)"), read("{w}(m)*{w}(n+1) + {w}(n)*({w}(m+1) - ({p})*{w}(m))"), scope)
    return [
        *lines,
        ("So neighbouring terms are coprime. The addition law says",),
        Display(addition),
        ("Hence",),
        Display(
            math(
                read("gcd({w}(m+n), {w}(n))"),
                read("gcd({w}(m)*{w}(n+1), {w}(n))"),
                read("gcd({w}(m), {w}(n))"),
            )
        ),
        (
            "So a step of Euclid's algorithm on two indices leaves the gcd of their terms as it is. "
            "The algorithm ends at the gcd of the indices and at 0, where ",
            math(read("{w}(0)"), number(0)),
            ". That gives the claim.",
        ),
    ]


def of_multiples(link: Relation, proof: Proof, scope: Scope) -> list[Line] | None:
    """For d | w(m·h + r), where d does not hold m: every h-th term obeys a whole recurrence."""
    term = lone_term(link.sides[1]) if link.signs == ("|",) else None
    free = sorted(letters_of(link.sides[1]) - letters_of(link.sides[0]))
    if not term or not free or len((w := scope.sequences[term.text]).coefficients) != 2:
        return None
    m = free[0]
    zero, one = (as_linear(moved(alone(term), {m: j})[0].factors[0].inner) for j in (0, 1))
    if not zero or not one or not (h := one.minus(zero)).terms:
        return None
    start = Linear((), proof.lows.get(m, 0))
    induction, (p, q) = Induction(link, m, start, start, 2), stepped_recurrence(w, h, scope)
    e = link.sides[1]
    step = equation(induction.at(e, 2), times(p, induction.at(e, 1)) + negated(times(q, e)), scope)
    others = [c for c in proof.conditions if m not in c.letters]
    bases: list[Line] = []
    for first in induction.starts:
        divisor, here = induction.case(first).sides
        quotient_there = closed_form(divided(here, divisor), scope).result
        if not is_integral(quotient_there, Range(tuple(others)), scope):
            return None
        bases.append(
            (*induction.base_head(first), equation(here, multiplied(quotient_there, divisor), scope), ".")
        )
    why = ("By the induction hypothesis, ", math(link.sides[0]), " divides both terms on the right. ")
    return induction.lines(
        bases, [Display(step, ("by the recurrence of every ", math(h.tree()), "-th term"))], why
    )
