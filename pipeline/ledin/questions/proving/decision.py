"""What the prover concludes, as data. Words are made from it only when an answer is printed."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from flint import fmpq

from ledin.algebra.numbers.scalars import Scalar
from ledin.algebra.recurrences.characteristic import Coefficients
from ledin.formulas.tree import Expression
from ledin.questions.language.claims import Relation
from ledin.questions.language.linear import Linear, Point
from ledin.questions.proving.domain.inequalities import at_least, least
from ledin.questions.proving.domain.ranges import Range


@dataclass
class Proof:
    """Where a claim is proven. With no conditions at all, that is for all integers and all parameters."""

    letters: list[str] = field(default_factory=list)  # the integer ones
    lows: dict[str, int] = field(default_factory=dict)
    others: list[Linear] = field(default_factory=list)  # each is 0 or more
    nonzero: list[Scalar] = field(default_factory=list)  # what is divided by, in parameters alone
    varying: list[Expression] = field(default_factory=list)  # what is divided by, with an integer letter
    converging: list[Coefficients] = field(default_factory=list)  # their roots must be inside the unit circle
    real: list[Relation] = field(default_factory=list)  # stated bounds on parameters that it relies on
    skips_gaps: bool = False  # whether it leaves out points at which a side has no value
    exceptions: dict[str, list[int]] = field(default_factory=dict)  # from 0 up to a low, where it is false
    reach: dict[str, int] = field(default_factory=dict)  # the first value of each letter past the grid

    @property
    def conditions(self) -> list[Linear]:
        return [*(at_least(name, low) for name, low in self.lows.items()), *self.others]

    @property
    def is_narrowed(self) -> bool:
        """Whether it needs more than bounds on its integer letters and divisors in its parameters."""
        return bool(self.varying or self.converging or self.skips_gaps)


class Counterexample(NamedTuple):
    point: dict[str, fmpq]  # with a number for every letter
    values: tuple[
        Scalar, ...
    ] = ()  # of the sides of `link`; none if a sum diverges or a limit does not exist
    link: Relation | None = None  # which link of a chain fails, if that needs saying


class Searched(NamedTuple):
    """How far a search went that found no counterexample."""

    start: dict[str, int]
    points: int
    distance: int


@dataclass(frozen=True)
class Decision:
    """A verdict, with what it rests on."""

    verdict: Literal["proven", "false", "undecided"]
    proof: Proof | None = None  # within the stated range
    widest: Proof | None = None  # whatever was stated
    counterexample: Counterexample | None = None
    reason: str = ""  # why it is undecided
    search: Searched | None = None
    note: str = ""  # why it is false, where two values do not show that
    is_seen: bool = True  # whether the second look could evaluate a proven claim at any point


def merged(proofs: list[Proof]) -> Proof:
    """The proof for the points at which all of these hold."""
    total = Proof(sorted({name for proof in proofs for name in proof.letters}))
    for proof in proofs:
        for condition in proof.conditions:
            if (low := least(condition)) is not None:
                (n,) = condition.letters
                total.lows[n] = max(low, total.lows.get(n, low))
            elif condition not in total.others:
                total.others.append(condition)
        total.nonzero += proof.nonzero
        total.varying += proof.varying
        total.converging += proof.converging
        total.real += [bound for bound in proof.real if bound not in total.real]
        total.skips_gaps |= proof.skips_gaps
        total.reach |= proof.reach
        for n, values in proof.exceptions.items():
            total.exceptions[n] = sorted({*values, *total.exceptions.get(n, [])})
    return total


def proof_on(stated: Range, integers: list[str], parts: Iterable[Proof] = ()) -> Proof:
    """A proof for this range, which keeps what the proofs of its parts divide by or need to converge."""
    provisos = (
        Proof(
            nonzero=p.nonzero,
            varying=p.varying,
            converging=p.converging,
            real=p.real,
            skips_gaps=p.skips_gaps,
        )
        for p in parts
    )
    return merged([Proof(integers, others=list(stated.bounds)), *provisos])


def without_value(point: Point) -> Decision:
    where = ", ".join(f"{name} = {value}" for name, value in point.items())
    place = f" at {where}, which is in the range" if point else ""
    return Decision("undecided", reason=f"a side has no exact value{place}")
