"""The proof that a formula is 0, or a multiple of a number, on a whole range: a recurrence in each letter,
and a grid.
"""

from collections.abc import Callable
from contextlib import suppress
from itertools import product
from math import prod

from ledin.errors import OutsideError
from ledin.lean.formulas import Direction, Formulas, Node, listed, slope, term_counts
from ledin.lean.statement import Statement, left_out, linear_text
from ledin.questions.language.linear import Linear, single

_MAX_POINTS = 400
_MAX_FIRST = 20  # values below the range in which no sum has a negative number of terms
STRIDES = (1, 2, 3, 4, 6, 12)


def by_a_grid(
    formulas: Formulas, node: Node, what: str, holds: Callable[[dict[str, int]], bool], claim: str, end: str
) -> list[str]:
    """The lines of a proof. `what` is the `Property`, and `end` turns it into the claim."""
    statement = formulas.statement
    letters, starts, lines = statement.integers, _starts(statement), list[str]()
    counts = term_counts(node)
    if len(letters) == 1 and statement.is_natural(n := letters[0]):
        low = starts[n].constant
        first = next((j for j in range(low, low + _MAX_FIRST) if all(c.at({n: j}) >= 0 for c in counts)), low)
        if first > low:
            starts[n] = Linear((), first)
            lines += [
                f"by_cases early : {n} < {first}",
                f"· exact (by decide +kernel : ∀ {n} < {first}, {low} ≤ {n} → {claim}) {n} early (by omega)",
            ]
    axes = [_axis(formulas, node, name, letters, starts, what != "isZero") for name in letters]
    offsets = {name: single(name).minus(starts.get(name, Linear())) for name in letters}
    if prod(stride * order for _, stride, order in axes) > _MAX_POINTS:
        raise left_out(f"its proof needs more than {_MAX_POINTS} values")
    for place in product(*(range(stride * order) for _, stride, order in axes)):
        point = _point(letters, starts, dict(zip(letters, place, strict=True)))
        if any(count.at(point) < 0 for count in counts) or not holds(point):
            raise left_out("its range is no cone on which every sum keeps its terms")
    classes = list(product(*(range(stride) for _, stride, _ in axes)))
    steps = [
        (f"({linear_text(offsets[name])} : Int)", stride)
        for name, (_, stride, _) in zip(letters, axes, strict=True)
    ]
    if classes[1:]:
        cases = (
            " ∧ ".join(f"{t} % {s} = {i}" for (t, s), i in zip(steps, one, strict=True)) for one in classes
        )
        lines.append(f"rcases (by omega : {' ∨ '.join(cases)}) with {' | '.join(['residue'] * len(classes))}")
    patterns = " | ".join(["_"] * len(letters) + ["place"])
    for one in classes:
        origin = _point(letters, starts, dict(zip(letters, one, strict=True)))
        reach = "".join(
            f"{t} / {s}, {'.inl (by omega)' if name in starts else '.inr rfl'}, "
            for name, (t, s) in zip(letters, steps, strict=True)
        )
        lines += [
            f"{'· ' if classes[1:] else ''}exact {end} (settled {what} {node.text}",
            f"    [{', '.join(text for text, _, _ in axes)}]",
            (
                f"    (.of {list(origin.values())}) (by decide +kernel) (.of "
                f"[{', '.join(letters)}]) ⟨{reach}funext fun place => by"
            ),
            f"      rcases place with {patterns} <;>",
            (
                "        simp only [Point.move, Point.of, List.getD_cons_zero, "
                "List.getD_cons_succ, List.getD_nil] <;> omega⟩)"
            ),
        ]
    return lines


def _starts(statement: Statement) -> dict[str, Linear]:
    """The least value of each letter that has one, in letters that do not depend on it in turn."""
    starts: dict[str, Linear] = {}
    for bound in sorted(statement.region.bounds, key=lambda bound: -len(bound.terms)):
        for name, c in reversed(bound.terms):
            others = bound.letters - {name}
            is_circular = any(name in starts[other].letters for other in others if other in starts)
            if (
                c == 1
                and not bound.has_floor
                and name not in starts
                and not is_circular
                and len(starts) - sum(not s.terms for s in starts.values()) < 1 + (not others)
            ):
                starts[name] = single(name).minus(bound)
                break
    return starts


def _point(
    letters: list[str], starts: dict[str, Linear], offsets: Direction, scale: int = 1
) -> dict[str, int]:
    """The point at which each letter is so far above its start. With the scale 0 it is a direction."""
    point: dict[str, int] = {}
    for name in sorted(letters, key=lambda name: len(starts.get(name, Linear()).terms)):
        start = starts.get(name, Linear())
        point[name] = start._replace(constant=start.constant * scale).at(point) + offsets.get(name, 0)
    return {name: point[name] for name in letters}


def _axis(
    formulas: Formulas, node: Node, name: str, letters: list[str], starts: dict[str, Linear], is_whole: bool
) -> tuple[str, int, int]:
    """The text of the `Axis` for this letter, its stride and the order of its recurrence."""
    stride = least_stride(formulas, node, _point(letters, starts, {name: 1}, 0))
    rays = []
    for sign in (1,) if name in starts else (1, -1):
        v = _point(letters, starts, {name: sign * stride}, 0)
        r = formulas.recurrence(node, v)
        if any(slope(count, v) < 0 for count in term_counts(node)):
            raise left_out(f"a sum loses its terms as {name} moves")
        if is_whole and r[-1] != 1:
            raise left_out(f"its recurrence in {name} does not keep to whole numbers")
        rays.append((v, r, f"{listed(r)}, {formulas.hint(node, v, r)}"))
    v, r, text = rays[0]
    return (
        f"⟨.of {list(v.values())}, {text}, {f'some ({rays[1][2]})' if rays[1:] else 'none'}⟩",
        stride,
        len(r) - 1,
    )


def least_stride(formulas: Formulas, node: Node, v: Direction) -> int:
    """The least multiple of the direction that moves every floor by a whole number."""
    for stride in STRIDES:
        with suppress(OutsideError):
            formulas.recurrence(node, {name: c * stride for name, c in v.items()})
            return stride
    return 1
