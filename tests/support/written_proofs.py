"""Evaluates the lines of a written proof by definition."""

from contextlib import suppress

from flint import fmpq

from ledin.errors import LimitError, UnknownValueError
from ledin.formulas.prose import Display, Math, Tabular
from ledin.formulas.tree import holds, letters_of, only_factor, walk
from ledin.questions.language.claims import relation
from ledin.questions.language.direct import Direct
from ledin.questions.reading.definitions import lone_term

SIGNS = {"=", "<", "<=", ">", ">=", "!=", "|"}


def links(lines):
    """Each relation that is displayed or cited.

    A display that starts with a sign goes on from the one above.
    """
    last = None
    for line in lines:
        words = line.reason if isinstance(line, Display) else () if isinstance(line, Tabular) else line
        for math in [
            *([line.math] if isinstance(line, Display) else []),
            *(w for w in words if isinstance(w, Math)),
        ]:
            parts, is_displayed = list(math.parts), isinstance(line, Display) and math is line.math
            if isinstance(parts[0], str) and parts[0] in SIGNS:
                parts.insert(0, last)
            modulus = parts[-2] if "(mod" in parts else ()
            parts = parts[:-3] if modulus else parts
            last = parts[-1] if is_displayed else last
            if all(isinstance(part, str) and part in SIGNS for part in parts[1::2]):
                for left, sign, right in zip(parts[::2], parts[1::2], parts[2::2], strict=False):
                    is_about_a_letter = any(
                        (f := only_factor(e)) and f.kind == "letter" for e in (left, right)
                    )
                    if is_displayed or (
                        holds(left + right, "call", "sum", "function") and not is_about_a_letter
                    ):
                        yield relation(left, sign, right, modulus)


def evaluated(lines, sides, scope, start=6):
    """Asserts each line at one point, and returns how many were evaluated.

    A sequence that the scope lacks stands for both sides of the claim, as in a recurrence that they obey.
    """
    count, stands_for = 0, sides
    for link in links(lines):
        e = link.sides[0] + link.sides[1] + link.modulus
        names = sorted(letters_of(e + sides[0]) | {p for w in scope.sequences.values() for p in w.parameters})
        point = {name: fmpq(start + 2 * (i % 3)) for i, name in enumerate(names)}
        stand_ins = {f.text for f in walk(e) if f.kind == "call"} - {w.symbol for w in scope.used_in(*sides)}
        is_rule = len(stand_ins) == 1 and all(f.text in stand_ins for f in walk(e) if f.kind == "call")
        is_rule = is_rule and not getattr(scope.sequences.get(min(stand_ins)), "name", "").endswith("numbers")
        if "x" in point:  # so that a power series converges
            point["x"] = fmpq(1, 1000)
        if (own := lone_term(link.sides[0])) and own.text in stand_ins & set("uvg") and not is_rule:
            stands_for = link.sides[1:]  # as in "the sequence u(n) = F(n + 1) obeys …"
            continue
        for side in stands_for if is_rule else [()]:
            direct = Direct(scope.sequences, point, 10**6)
            if is_rule:
                n = min(letters_of(link.sides[0]))
                for j in range(int(point[n]) - 2, int(point[n]) + 40):
                    direct.terms[min(stand_ins), j] = direct.value(side, {n: j})
            with suppress(UnknownValueError, LimitError):
                assert direct.holds(link, {}), link
                count += 1
    for table in (line for line in lines if isinstance(line, Tabular) and line.rows[-1][0] == "right"):
        headings, *columns = zip(*table.rows, strict=True)
        for *place, left, right in columns:
            direct = Direct(scope.sequences, {}, 10**6)
            point = {h.text(): int(c.text()) for h, c in zip(headings, place, strict=False)}
            is_reversed = any(
                direct.value(f.parts[1], point) < direct.value(f.parts[0], point) - 1
                for f in sides[0][0].factors
                if f.kind == "sum"
            )
            for side, cell in [*zip(sides, (left, right), strict=True)][
                is_reversed:
            ]:  # such a sum is signed there
                assert direct.value(side, point) == direct.value(cell.parts[0], {}), (point, cell.text())
                count += 1
    return count
