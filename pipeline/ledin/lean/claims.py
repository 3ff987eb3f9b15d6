"""A proven claim as a text for Lean: its definitions, its statement, and the proof that its kind needs."""

from contextlib import suppress
from functools import partial

from ledin.algebra.numbers.exact import real
from ledin.algebra.numbers.polynomials import power_of_k
from ledin.algebra.numbers.scalars import Scalar
from ledin.catalog import NamedSequence
from ledin.errors import OutsideError
from ledin.formulas.exports import export
from ledin.formulas.tree import letters_of
from ledin.lean.cases import add_divisors
from ledin.lean.formulas import Formulas, difference
from ledin.lean.gcds import by_a_gcd_law
from ledin.lean.grids import by_a_grid
from ledin.lean.induction import by_induction
from ledin.lean.library import bullets, comment, needing, whole_file
from ledin.lean.relations import by_a_period
from ledin.lean.rows import MAX_M, form_text
from ledin.lean.statement import Statement, left_out
from ledin.questions.answers.proof import proof_of
from ledin.questions.answers.report import Proven, Report
from ledin.questions.answers.request import request
from ledin.questions.language.claims import Relation, claim_math, expressions_in, terms_in, with_own_letters
from ledin.questions.language.sequences import Scope, from_catalog
from ledin.questions.proving.evaluation.exact import Evaluator
from ledin.sums.form import ClosedForm, reading
from ledin.sums.formula import define, formula
from ledin.sums.splitting import split

_MAX_SHIFT = 300
_MAX_STEP = 12
_MAX_STATES = 15


def answer_file(report: Report) -> str:
    if not report.proven:
        raise left_out("the answer is no proven formula or claim")
    return whole_file(answer_text(report.proven))


def answer_text(proven: Proven) -> str:
    """By induction where the claim is short enough, as Lean compiles the lemmas of that in half the time."""
    with suppress(OutsideError):
        return claim_text(proven, is_inductive=True)
    return claim_text(proven)


def form_file(form: ClosedForm, symbol: str) -> str:
    """A weight k^m makes it a row of the tables. With another polynomial it is read as a claim."""
    g, m = form.summand, form.f.degree()
    if (
        g.is_complex
        or m > MAX_M
        or abs(g.r) > _MAX_SHIFT
        or abs(g.h) > _MAX_STEP
        or len(g.exponents) > _MAX_STATES
    ):
        raise left_out("it has complex numbers, or is past a limit of size")
    if m >= 0 and form.f == power_of_k(m):
        return whole_file(form_text(g, m, form.P, real(form.constant), symbol))
    text = export(formula(reading(form, split(g.B)), "w", define(g.w)), "text")
    asked = request(
        text, Scope({"w": from_catalog(NamedSequence("w", "", (), "w", "", g.w), "w")}, {}), "prove"
    )
    assert asked.statement.claim
    return whole_file(claim_text(Proven(asked.statement.claim, proof_of(asked), asked.scope)))


def claim_text(proven: Proven, is_inductive: bool = False) -> str:
    """It ends in `theorem claim`, and names the lemmas that it needs.

    Raises OutsideError if there is none.
    """
    claim, proof, scope = proven
    statement = Statement(Proven(with_own_letters(claim, scope.parameters_in(terms_in(claim))), proof, scope))
    definitions = [
        *statement.sequence_definitions(),
        "",
        comment(claim_math(claim).text()),
        *statement.side_definitions(),
    ]
    if proof.is_narrowed or proof.real:
        raise left_out("it divides by something that varies, or needs a bound on a parameter")
    add_divisors(nonzero := list[Scalar](), proof.nonzero)
    if statement.parameters or is_inductive:
        needs, (lemmas, lines) = ["Induction"], by_induction(statement, nonzero)
    else:
        formulas = Formulas(statement)
        needs, lemmas, lines = formulas.needs, formulas.lines, _proof(formulas)
    hypotheses = "".join(f" (given{i} : {one})" for i, one in enumerate(statement.hypotheses(nonzero), 1))
    # Lean would otherwise unfold a term such as F(n + 20) to compare it with itself, in 2^20 steps.
    sealed = "seal Recurrence.term in\n" if "Induction" not in needs else ""
    theorem = (
        f"{sealed}theorem claim {statement.binders}{hypotheses} : "
        f"{statement.proposition(statement.proven.claim)} := by"
    )
    whole = [
        *definitions,
        "",
        *lemmas,
        "",
        statement.witness(nonzero) + theorem,
        *("  " + line.replace("\n", "\n  ") for line in lines),
        "",
    ]
    return needing(["Definitions", "Literals", *needs], "\n".join(whole))


def _proof(formulas: Formulas) -> list[str]:
    statement = formulas.statement
    claim, letters = statement.proven.claim, statement.integers
    if not letters:
        for e in expressions_in(claim):
            formulas.number(e)
        return ["decide +kernel"]
    if lines := by_a_gcd_law(formulas):
        return lines
    if isinstance(claim, Relation) and (
        claim.is_equation or (claim.signs in (("=",), ("|",)) and claim.division)
    ):
        try:
            return _by_grids(formulas, claim)
        except OutsideError:
            if letters[1:] or (claim.is_equation and statement.region.high(letters[0]) is None):
                raise
    if letters[1:]:
        raise left_out("it is a relation in several letters")
    return by_a_period(formulas)


def _by_grids(formulas: Formulas, claim: Relation) -> list[str]:
    statement, blocks = formulas.statement, []
    evaluator = Evaluator(statement.proven.scope)
    for link in claim.links():
        left, right = (formulas.node(side, statement.integers) for side in link.sides)
        what, node, end = "isZero", difference(left, right), "eq_of_sub"
        if link.division:
            if letters_of(link.division[0]):
                raise left_out("its divisor varies")
            what, node, end = (
                f"(isMultiple {statement.value(link.division[0])})",
                node if link.modulus else right,
                "",
            )
        goal = statement.proposition(link if claim.signs[1:] else claim)
        blocks.append(by_a_grid(formulas, node, what, partial(evaluator.holds, link), goal, end))
    if not blocks[1:]:
        return blocks[0]
    return [f"refine ⟨{', '.join(['?_'] * len(blocks))}⟩", *bullets(blocks)]
