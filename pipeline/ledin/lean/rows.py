"""The rows of Ledin's table as texts for Lean, which checks them by reflection with lemmas/Rows.lean.

The polynomials of a series are checked for every sequence with its recurrence, and for every shift r. The
constants of each sequence then follow from its first terms.
"""

from collections.abc import Iterable, Sequence
from math import lcm

from flint import fmpq, fmpq_poly, fmpz_mpoly

from ledin.algebra.numbers.exact import Number, real
from ledin.algebra.recurrences.recurrence import Recurrence
from ledin.lean.library import comment, needing
from ledin.lean.statement import rational
from ledin.sums.general import GeneralForm
from ledin.sums.summand import Summand

MAX_M = 150  # the work for a series grows as m³
MAX_GENERAL_M = 16  # Lean needs nearly 5 GB for m = 20, and every core runs one


def series_text(g: Summand) -> str:
    """The summand and its states for any sequence w and any shift r, and the proof of their step."""
    w, size, scale = g.w, len(g.exponents), g.B.numer_denom()[1]
    rule = " + ".join(
        [*(f"{_number(c)} * w (j + {i})" for i, c in enumerate(w.coefficients[::-1])), _number(w.constant)]
    )

    def monomial(exponents: Sequence[int]) -> str:
        powers = (
            f"w ({g.h} * k + r + {i})" + (f" ^ ({e} : Nat)" if e > 1 else "")
            for i, e in enumerate(exponents)
            if e
        )
        return "fun k => " + (
            " * ".join([*([f"power {_number(g.x)} k"] if g.x != 1 else []), *powers]) or "1"
        )

    forwards = [_integers(row) for row in g.B.numer_denom()[0].tolist()]
    backwards = (_integers(-scale if i == j else 0 for j in range(size)) for i in range(size))
    cases = [f"  have := rule ({g.h} * n + r + {i})" for i in range(min(g.h, 0), max(g.h, 0))]
    lines = [
        f"def Rule (w : Terms) : Prop := ∀ j : Int, w (j + {w.order}) = {rule}",
        f"def summand (w : Terms) (r : Int) : Terms := {monomial(g.exponents[0])}",
        f"def states (w : Terms) (r : Int) : List Terms := [{', '.join(map(monomial, g.exponents))}]",
        f"def step : Step := ⟨{scale}, {forwards[0]}, [{', '.join(forwards)}], [{', '.join(backwards)}]⟩",
        (
            "theorem fits {w : Terms} (rule : Rule w) (r : Int) : "
            "step.Fits (summand w r) (states w r) := fun n => by"
        ),
        *cases,
        f"  have := power_step {_number(g.x)} n (.inl (by decide +kernel))",
        (
            "  simp only [step, summand, states, Spans, List.map, weighted, "
            "plus, minus, Int.negOfNat_eq, Int.ofNat_eq_natCast]"
        ),
        "  push_cast; repeat' apply And.intro",
        "  all_goals grind (ringSteps := 100000000) only",
    ]
    return needing(["Rows"], "\n".join([*lines, ""]))


def row_text(m: int, polynomials: Sequence[fmpq_poly]) -> str:
    """It ends in the theorem `m<m>`: the row is right up to its constant."""
    denominator = lcm(*(int(P.denom()) for P in polynomials))
    listed = ",\n  ".join(_integers((P * denominator).coeffs()) for P in polynomials)
    return (
        f"def row{m} : Row := ⟨{m}, {denominator}, [\n  {listed}]⟩\n"
        f"theorem m{m} {{w : Terms}} (rule : Rule w) (r : Int) :\n"
        f"    row{m}.Says (summand w r) (states w r) (-row{m}.form (states w r) 0) :=\n"
        "  Row.telescopes (by decide +kernel) (fits rule r)\n"
    )


def rows_text(degrees: Iterable[int]) -> str:
    """The rows so far, as one list."""
    own = list(degrees)
    proof = "".join(f"List.forall_mem_cons.2 ⟨m{m} rule r, " for m in own) + "nofun" + "⟩" * len(own)
    return (
        f"def rows : List Row := [{', '.join(f'row{m}' for m in own)}]\n"
        "theorem all_rows {w : Terms} (rule : Rule w) (r : Int) :\n"
        f"    ∀ row ∈ rows, row.Says (summand w r) (states w r) (-row.form (states w r) 0) :=\n  {proof}\n"
    )


def sequence_text(name: str, w: Recurrence, title: str) -> str:
    coefficients, initial = (", ".join(map(_number, run)) for run in (w.coefficients[::-1], w.initial))
    return (
        f"{comment(title)}\n"
        f"def {name}_rule : Recurrence := ⟨[{coefficients}], "
        f"fun _ => {_number(w.constant)}, 0, [{initial}]⟩\n"
        f"def {name} : Terms := {name}_rule.term\n"
        f"theorem {name}_obeys : Rule {name} := fun j => by\n"
        f"  have := {name}_rule.step rfl rfl j (.inl (by decide +kernel))\n"
        f"  change {name} (j + {w.order}) = combined [{coefficients}] "
        f"{name} j + {_number(w.constant)} at this\n"
        "  simp only [combined] at this; grind only\n"
    )


def constants_text(theorem: str, name: str, r: int, constants: Sequence[fmpq]) -> str:
    """The theorem that each of `rows` is right with its stored constant, for this sequence and shift."""
    above, below = _integers(c.p for c in constants), _integers(c.q for c in constants)
    return (
        f"theorem {theorem} : AllSay (summand {name} ({r})) (states "
        f"{name} ({r})) rows\n  {above}\n  {below} :=\n"
        f"  with_constants (all_rows {name}_obeys ({r})) (by decide +kernel)\n"
    )


def form_text(g: Summand, m: int, polynomials: Sequence[fmpq_poly], constant: fmpq, title: str) -> str:
    """One row with its constant. It ends in `theorem claim`."""
    summand, states = f"summand w ({g.r})", f"states w ({g.r})"
    return "\n".join(
        [
            series_text(g),
            row_text(m, polynomials) + rows_text([m]),
            sequence_text("w", g.w, title) + constants_text("with_its_constant", "w", g.r, [constant]),
            f"def left (n : Nat) : Rat := total 1 n fun k => (k : Rat) ^ {m} * {summand} k",
            (
                f"def right (n : Nat) : Rat := row{m}.form ({states}) n + "
                f"({constant.p} : Int) / ({constant.q} : Int)"
            ),
            "theorem claim (n : Nat) : left n = right n := with_its_constant.1 n\n",
        ]
    )


def general_text(form: GeneralForm, powers: list[int]) -> str:
    """It ends in the theorem `m<m>`, for all a, b, p and q.

    `powers` are those of 1 − p + q in the stored denominators: of P1 and P2 by the power of n, and then of C.
    """
    fitting = [*((c, [(0, 0)]) for c in (*form.P1, *form.P2)), (form.C, [(1, 0), (0, 1)])]
    others = [
        c
        for numerator, wanted in fitting
        for key, c in numerator.terms()
        if tuple(key[:2]) not in wanted or key[4]
    ]

    def grid(numerator: fmpz_mpoly, letters: tuple[int, int] = (0, 0)) -> str:
        """The coefficients by the powers of p and of q, for these powers of a and b."""
        terms = {key[2:4]: c for key, c in numerator.terms() if tuple(key[:2]) == letters}
        rows = [
            max((j + 1 for k, j in terms if k == i), default=0)
            for i in range(max(terms, default=(-1, 0))[0] + 1)
        ]
        lists = (_integers(terms.get((i, j), 0) for j in range(length)) for i, length in enumerate(rows))
        return f"[{', '.join(lists)}]"

    P1, P2 = (",\n  ".join(map(grid, P)) for P in (form.P1, form.P2))
    row = (
        f"def row{form.m} : GeneralRow := ⟨{form.m}, [{P1}],\n  [{P2}],\n  "
        f"{grid(form.C, (1, 0))}, {grid(form.C, (0, 1))}⟩"
    )
    stored = f"{powers} = row{form.m}.powers ∧ ({list(map(int, others))} : List Int) = []"
    proof = "⟨GeneralRow.sound (by decide +kernel), by decide +kernel⟩"
    return needing(["General"], f"{row}\ntheorem m{form.m} : row{form.m}.Says ∧ {stored} :=\n  {proof}\n")


def _integers(values: Iterable[object]) -> str:
    return f"(ints% [{', '.join(map(str, values))}])"


def _number(value: Number) -> str:
    return rational(real(value))
