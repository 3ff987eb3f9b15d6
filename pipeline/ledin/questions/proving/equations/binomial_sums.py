"""The shape of a sum with one binomial, which says whether it is in the class, and from which n on.

After a change of letter the binomial is binomial(a·n + b·k + c, e·k + f) or its mirror image, with
0 ≤ f < e and b < e. Over all k ≥ 0 and against μ^k, it has the generating function

    z^f·(1−z)^(e−f−1) / ((1−z)^e − μ·z^(e−b))

in a·n + c. The limits may differ from those by a bounded number of terms, each a polynomial times the rest of
the summand. So may the terms with a negative top, which are not 0.
"""

from typing import NamedTuple

from ledin.formulas.tree import Factor, is_infinite
from ledin.questions.language.linear import Linear, as_linear, floored, single

_MAX_EDGE = 100


class Edge(NamedTuple):
    """Terms near k = place, each (−1)^sign times a polynomial of this degree, by residue class of n."""

    place: Linear
    degree: int
    period: int = 1
    sign: Linear = Linear()


class Shape(NamedTuple):
    n: str
    direction: int  # the typed letter is direction·k + drift·n + a constant
    drift: int
    a: int
    b: int
    e: int
    low: Linear
    high: Linear  # finite, also where the typed one is not
    conditions: list[Linear]  # each must be 0 or more, which it is from some n on
    edges: list[Edge]


class ShapeError(Exception):
    """The message says why the sum is outside the class."""


def varies(factor: Factor) -> bool:
    """Whether this is a binomial that is no polynomial."""
    return factor.kind == "binomial" and not ((bottom := as_linear(factor.parts[0])) and not bottom.terms)


def shape_of(total: Factor, binomial: Factor) -> Shape:
    k, is_endless = total.text, is_infinite(total.parts[1])
    top, bottom, low = map(as_linear, (binomial.inner, binomial.parts[0], total.parts[0]))
    high = low if is_endless else as_linear(total.parts[1])
    if not (top and bottom and low and high) or top.has_floor or bottom.has_floor:
        raise ShapeError("its top and bottom must be linear")
    others = (top.letters | bottom.letters) - {k}
    if len(others) != 1 or not low.letters | high.letters <= others:
        raise ShapeError("it and the limits must hold just one letter beside that of the sum")
    (n,) = others
    for side, other in ((bottom, top.minus(bottom)), (top.minus(bottom), bottom)):
        rate, falling = int(side.slope(k)), int(other.slope(k))
        if rate * falling >= 0 or side.slope(n) % rate:
            continue
        e, direction, drift = abs(rate), rate // abs(rate), -int(side.slope(n)) // rate
        origin = single(n).times(drift).plus(-(side.constant // e) * direction)
        if (a := int(top.substituted(k, origin).slope(n))) <= 0:
            continue
        if is_endless:
            if top.slope(k) < 0 < bottom.slope(k):
                raise ShapeError("its top turns negative, where it is not 0; give the sum an upper limit")
            limit = bottom if bottom.slope(k) < 0 else top.minus(bottom)
            high = floored(limit.substituted(k, Linear()), -int(limit.slope(k)))
        shape = Shape(n, direction, drift, a, e - abs(falling), e, low, high, [], [])
        _compare_limits(shape, k, origin, (top, side, other), is_mirrored=side is not bottom)
        return shape
    raise ShapeError("it does not come to an end on both sides as the sum runs, or it does not grow with n")


def _compare_limits(
    shape: Shape, k: str, origin: Linear, parts: tuple[Linear, ...], is_mirrored: bool
) -> None:
    """Notes the conditions and the edges. `side` rises from k = origin on, and `other` falls."""
    (top, side, other), n, step = parts, shape.n, shape.direction
    near, far = (shape.low, shape.high)[::step]
    period = far.period(n) * near.period(n)
    cutting = ShapeError("the limits cut off a growing number of its terms")
    negative = ShapeError("its top is negative in a growing number of terms, where it is not 0")

    def at(linear: Linear, place: Linear) -> Linear:
        return linear.substituted(k, place)

    def extreme(linear: Linear) -> int:
        """The largest value of what does not grow."""
        if (largest := max(linear.at({n: i}) for i in range(period))) > _MAX_EDGE:
            raise cutting
        return largest

    shape.conditions.extend([at(top, origin), far.minus(origin).times(step).plus(1)])
    shape.conditions.append(shape.high.minus(shape.low).plus(1))
    before = at(side, near.plus(-step))
    if before.slope(n) > 0:
        raise cutting
    if before.slope(n) < 0:
        shape.conditions.append(before.times(-1).plus(-1))
    elif extreme(before) >= 0:
        shape.edges.append(Edge(origin, extreme(before), near.period(n)))
        shape.conditions.append(at(top, near.plus(-step)))
    if is_mirrored:  # terms before the origin are 0 only while the top is not negative
        if at(top, near).slope(n) <= 0:
            raise negative
        shape.conditions.extend([at(top, near), at(top, origin.plus(-step))])

    beyond, last_top = at(other, far.plus(step)), at(top, far)
    if beyond.slope(n) > 0:
        raise cutting
    if beyond.slope(n) < 0:
        shape.conditions.append(beyond.times(-1).plus(-1))
    elif extreme(beyond) >= 0:
        shape.edges.append(Edge(far, extreme(beyond), period))
    if is_mirrored or shape.b >= 0:
        return
    if last_top.slope(n) < 0:
        raise negative
    if last_top.slope(n) > 0:
        shape.conditions.append(last_top)
    elif (depth := extreme(last_top.times(-1))) > 0:
        shape.edges.append(Edge(far, depth - 1, period, at(side, far)))
        shape.conditions.append(at(side, far.plus(-step * depth)))
