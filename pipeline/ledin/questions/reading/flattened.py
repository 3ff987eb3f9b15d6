"""Subscripts that were flattened in copying: Fn+1, a n-1, h.k, F_2n and L_n-1.

A shift that stands tight against an index may belong to it. Where the text has spaces around its other signs,
it does. Otherwise each way is a reading, and `chosen` tells whether one of them stands out.
"""

import re
from contextlib import suppress
from dataclasses import replace
from itertools import product
from math import prod

from flint import fmpq

from ledin.errors import LimitError
from ledin.formulas.tree import calls_in, letters_of
from ledin.questions.language.claims import Relation, terms_in
from ledin.questions.language.direct import Direct
from ledin.questions.language.linear import linear_of
from ledin.questions.language.sequences import KnownSequence, Scope
from ledin.questions.language.statement import Statement
from ledin.questions.reading.definitions import by_their_rules, is_proper, lone_term
from ledin.questions.reading.lexer import Names, is_known
from ledin.questions.reading.source import Source

_MAX_READINGS = 256
_INDEX = r"(\d*[a-z](?![a-z]{2}(?<![A-Za-z][nk]))|\d+)"
_SHIFT = re.compile(r"[+-](?:\d+(?![\d.]\d)|[a-z](?![\w(\[]))")
_TRIED = (6, 7, 9)  # values of a letter
_BUDGET = 2000
_NOTE = (
    "the subscripts were flattened, and this reading was chosen{}; "
    "for another, put each index in brackets, as in F(n+1)"
)


def readings(source: Source, names: Names, bare: bool) -> list[Source]:
    """The ways to put the indices into braces, the longest first.

    `bare` is for letters with no _ after them.
    """
    text, ways = source.text, []
    letters = "".join(bare_names(text, names)) if bare else ""
    has_braces = re.search(r"[A-Za-z](?<!um)(?<!im)_[{(]\w*[+-]", text)
    heads = [] if has_braces else [rf"(?<![\\_^])(?<!sum)(?<!lim)(?<=[A-Za-z])_{_INDEX}"]
    heads += [rf"(?<=[{letters}])(?<![_^].)[. ]?{_INDEX}"] if letters else []
    is_spaced, done = re.search(r"[\w)] [+-] ", text), 0
    for site in re.finditer("|".join(heads) or "$^", text):
        index, ends = site[site.lastindex or 0], [site.end()]
        before = re.findall(r"\\?[A-Za-z]*$", text[: site.start()])[0]
        after = re.findall("[A-Za-z]*", text[site.start() :])[0]
        if site.start() < done or _is_word(before + after, names):
            continue
        while (
            not index.isdigit()
            and (shift := _SHIFT.match(text, ends[-1]))
            and not re.search(r"[+-]\d+$", text[site.end() : ends[-1]])
        ):
            ends.append(shift.end())
        end = ends[-1]
        is_coefficient = re.match(r"[A-Za-z(*]", text[end:]) and text[end - 2 : end] not in ("+1", "-1")
        ends = ends[-2 if is_coefficient else -1 :] if is_spaced else ends
        if ends != [site.end()] or site[0][0] != "_" or not (index.isdigit() or index.isalpha()):
            ways.append(
                [(site.start(), end, f"_{{{index}{text[site.end() : end]}}}") for end in reversed(ends)]
            )
            done = site.end()
    if prod(map(len, ways)) > _MAX_READINGS:
        raise source.error(
            ways[0][0][0], "these indices have too many readings: put each in brackets, as in F(n+1)"
        )
    return [source.edited(edits) for edits in product(*ways)] if ways else []


def bare_names(text: str, names: Names) -> list[str]:
    """The letters that are never used as anything but the start of such a term."""
    found = []
    plain = re.sub(r"\\?[A-Za-z]{2,}", lambda word: " " if _is_word(word[0], names) else word[0], text)
    for letter in sorted(set(re.findall("[A-Za-z]", plain)) - set("nk")):
        uses = len(re.findall(letter, plain))
        terms = re.findall(rf"{letter}[. ]?(\d*[ijkmnr]|\d+)", plain)
        is_given = re.search(rf"(?i){letter}[. ]?\d+\s*=", plain)
        is_shifted = uses > 1 and re.search(rf"{letter}[. ]?[nk][+-]\d", plain) and "=" in plain
        if len(terms) == uses and (is_given or is_shifted or (names(letter) and letter != "w")):
            found.append(letter)
    return found


def _is_word(run: str, names: Names) -> bool:
    """Ln is a Lucas number."""
    return run.startswith("\\") or (is_known(run) and run != "Ln") or (len(run) > 2 and bool(names(run)))


def chosen(found: list[Statement], scope: Scope) -> list[Statement]:
    """The one reading that stands out, with a note that says so, or else all that are left, the likeliest
    first.

    A reading stands out if it alone is a recurrence, if it is the likeliest and seems true, or if it is the
    only equation that seems true and says something.
    """
    ranks = list(map(_as_a_recurrence, found))
    best = [statement for statement, rank in zip(found, ranks, strict=True) if rank == max(ranks)]
    true = [statement for statement in best if seems_true(statement, scope)] if best[1:] else []
    equations = [
        one
        for one in true
        if isinstance(one.claim, Relation) and one.claim.is_equation and not _is_empty(one.claim)
    ]
    if best[1:] and best[0] not in true and len(equations) != 1:
        return best
    is_plain = not best[1:] or best[0] in true
    winner, why = (best[0], "") if is_plain else (equations[0], " because it makes the claim true")
    return [replace(winner, notes=(*winner.notes, _NOTE.format(why)))]


def _as_a_recurrence(statement: Statement) -> tuple[int, ...]:
    """How much its definitions look like recurrences."""
    proper = [
        (one, one.equation) for one in statement.definitions if one.equation and is_proper(one.equation)
    ]
    shifts = ([linear_of(call.inner).constant for call in calls_in(terms_in(rule))] for _, rule in proper)
    fitting = sum(max(own) - min(own) == len(one.given) for own, (one, _) in zip(shifts, proper, strict=True))
    return len(proper), sum(bool(lone_term(rule.sides[0])) for _, rule in proper), fitting


def _is_empty(claim: Relation) -> bool:
    """Whether it holds for any sequence at all, as F(n) + 1 = 1 + F(n) does."""
    e = terms_in(claim)
    made_up = {
        call.text: KnownSequence(call.text, (fmpq(5), fmpq(7), fmpq(3)), (fmpq(2), fmpq(9), fmpq(4)))
        for call in calls_in(e)
    }
    return seems_true(Statement(claim), Scope(made_up, {}))


def seems_true(statement: Statement, scope: Scope) -> bool:
    """Whether the claim holds at a few points. That only ranks readings, and proves nothing."""
    if (claim := statement.claim) and not statement.expression:
        letters = sorted(letters_of(terms_in(claim)))
        with suppress(ArithmeticError, LimitError, KeyError, RecursionError):
            direct = Direct({**scope.sequences, **by_their_rules(statement.definitions, scope)}, {}, _BUDGET)
            return all(
                direct.holds(claim, {name: j + 2 * i for i, name in enumerate(letters)}) for j in _TRIED
            )
    return False
