"""The sign of a sequence for large n.

Its shortest recurrence is exact, so each root in it really occurs. Where one positive root is larger than all
others, its term outweighs the rest from some n on. Where roots tie, n is split into residue classes. Roots
are held as FLINT's balls, in which a comparison is true only if it is certain.
"""

from collections.abc import Iterable
from functools import reduce
from math import lcm
from typing import NamedTuple, cast

from flint import acb, arb, ctx, fmpq

from ledin.algebra.numbers.exact import ONE
from ledin.algebra.numbers.scalars import Scalar, bits
from ledin.algebra.numbers.surds import is_real, parts_of, radicand
from ledin.algebra.recurrences.binet import Component, components
from ledin.algebra.recurrences.characteristic import Coefficients, as_polynomial, factors
from ledin.algebra.recurrences.euclid import monic
from ledin.caches import memoised
from ledin.errors import LimitError, OutsideError
from ledin.questions.proving.recurrences.shortest import Run

MAX_CLASSES = 60
MAX_THRESHOLD = 10**6
_PRECISIONS = (128, 1024)  # bits, beyond those of the first terms


class Wave(NamedTuple):
    """c·t^degree·root^t, where t counts from the start of a run."""

    root: acb
    c: acb
    exact: Component


class Leading(NamedTuple):
    """The wave that outgrows the others."""

    wave: Wave
    others: list[Wave]

    @property
    def sign(self) -> int:
        return 1 if self.wave.c.real > 0 else -1

    def threshold(self) -> int:
        """From this t on, the others together are less than half of it, and each of their shares falls."""
        root, c, exact = self.wave
        shares = [
            (
                abs(w.c) / abs(c),
                w.exact.degree - exact.degree,
                arb(1) if w.root is root else abs(w.root) / abs(root),
            )
            for w in self.others
        ]
        t = 1
        while t <= MAX_THRESHOLD:
            falls = all(gap <= 0 or (arb(t + 1) / t) ** gap * ratio < 1 for _, gap, ratio in shares)
            if falls and 2 * sum((size * arb(t) ** gap * ratio**t for size, gap, ratio in shares), arb()) < 1:
                return t
            t += 1 + t // 8
        raise LimitError(f"the sign settles only past the limit of n = {MAX_THRESHOLD:,}")


def ball(value: Scalar) -> acb:
    total = acb()
    for key, c in parts_of(value).items():
        if not isinstance(c, fmpq) or not isinstance(square := radicand(key), fmpq):
            raise OutsideError("a sign needs numbers for the parameters")
        total += acb(c) * acb(square).sqrt()
    return total


def root_balls(factor: Coefficients) -> tuple[acb, ...]:
    """The roots of a rational polynomial, at FLINT's present precision. A real one has no imaginary part."""
    return _root_balls(factor, ctx.prec)


@memoised(256)
def _root_balls(factor: Coefficients, precision: int) -> tuple[acb, ...]:
    if not (f := as_polynomial(factor)):
        raise OutsideError("a sign needs numbers for the parameters")
    with ctx.workprec(precision):
        return tuple(root for root, _ in cast(list[tuple[acb, int]], f.numer().complex_roots()))


@memoised(256)
def waves(run: Run, precision: int = _PRECISIONS[0]) -> list[Wave]:
    """With square roots among the terms, a conjugate root need not occur.

    It is left out once the count is right.
    """
    if not all(map(is_real, (*run.coefficients, *run.initial))):
        raise OutsideError("a sign needs real numbers, and numbers for the parameters")
    parts, shortest, found = (
        components(run.coefficients, run.initial),
        factors(run.coefficients),
        list[Wave](),
    )
    with ctx.workprec(precision + 2 * max(map(bits, (ONE, *run.coefficients, *run.initial)))):
        counted = 0
        for factor in dict.fromkeys(part.factor for part in parts):
            for root in root_balls(factor):
                times_over = sum(count for g, count in shortest if _value(monic(g), root).contains(0))
                counted += times_over
                own = (part for part in parts if part.factor == factor and part.degree < times_over)
                found += [Wave(root, _value(part.weights[::-1], root), part) for part in own]
    if counted != len(run.coefficients):
        raise OutsideError("the roots could not be told apart")
    return found


def leading(run: Run) -> Leading | None:
    for precision in _PRECISIONS:
        found = waves(run, precision)
        positive = [wave for wave in found if wave.root.imag.is_zero() and wave.root.real > 0]
        if top := max(positive, key=lambda wave: (wave.root.real.mid(), wave.exact.degree), default=None):
            others = [wave for wave in found if wave is not top]
            is_larger = all(wave.root is top.root or abs(wave.root) < top.root.real for wave in others)
            if is_larger and abs(top.c.real) > 0:
                return Leading(top, others)
    return None


def classes_of(run: Run, most: int = MAX_CLASSES) -> int:
    """A modulus such that on each residue class the run is 0, or one root leads."""
    if not run.coefficients or leading(run):
        return 1
    largest = max(abs(wave.root).mid() for wave in waves(run))
    top = [
        wave.root / abs(wave.root)
        for wave in waves(run)
        if not abs(wave.root) * (1 + arb(2) ** -40) < largest
    ]
    if not (
        step := next((p for p in range(2, most + 1) if all(abs(z**p - 1) < arb(2) ** -30 for z in top)), 0)
    ):
        raise OutsideError("no single root leads, so the sign is not known to settle")
    return step * lcm(*(classes_of(run.every(step, i), most // step) for i in range(step)))


def sign_settles(run: Run) -> tuple[int, int]:
    """A start, and a period with which the sign repeats from there on."""
    step, start = classes_of(run), run.start
    for i in range(step):
        if (part := run.every(step, i)).coefficients:
            start = max(start, run.start + i + step * leader(part).threshold())
    return start, step


def leader(run: Run) -> Leading:
    if not (found := leading(run)):
        raise OutsideError("no single root leads, so the sign is not known to settle")
    return found


def _value(falling: Iterable[Scalar], root: acb) -> acb:
    return reduce(lambda total, c: total * root + ball(c), falling, acb())
