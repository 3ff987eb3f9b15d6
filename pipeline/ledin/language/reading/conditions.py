"""Tells the clauses that are assumed from those that are asked.

A claim that is taken for a condition is never looked at, so in doubt a clause is asked.
"""

from collections.abc import Callable

from ledin.errors import InputError
from ledin.language.claims import Claim, Relation, Stated, expressions_in, relations_in, terms_in
from ledin.language.linear import as_linear
from ledin.language.reading.clauses import Clause
from ledin.language.tree import holds, is_function, letters_of, variable, walk


def conditions_among(rest: list[int], clauses: list[Clause]) -> list[int]:
    """`rest` holds the places of the clauses that are neither a definition nor a range."""
    said = [i for i in rest if _is_said_to_be_one(i, rest, clauses)]
    for looks_like_one in (_is_plain, _is_linear, lambda claim: False):
        found = [i for i in rest if i in said or _stands_apart(i, rest, clauses, looks_like_one)]
        if any(i not in found and not _has_a_word(i, clauses) for i in rest):
            return found
    return [i for i in rest if clauses[i].role == "for" and i not in _run(rest[0], clauses)]


def asked_bounds(bounds: list[int], others: list[int], clauses: list[Clause], verb: str) -> list[int]:
    """Of the clauses that look like a range, any that is the claim, as in "n > 5 whenever F(n) > 5"."""
    free = [i for i in others if not _has_a_word(i, clauses)]
    if found := [i for i in bounds if clauses[i].role == "prove" and not any(j > i for j in free)]:
        return [i for i in _run(found[-1], clauses) if i in bounds]
    may_define = any(
        _is_an_equation(clauses[i].claim)
        for i in others
        if verb in ("find", "let") or clauses[_run(i, clauses)[0]].role == "let"
    )
    bare = [i for i in bounds if not _has_a_word(i, clauses)]
    if free or may_define or not bare:
        return []
    first = min(bare, key=lambda i: _has_a_lone_letter(clauses[i].claim))
    return [i for i in _run(first, clauses) if i in bounds]


def is_a_proviso(claim: Claim) -> bool:
    """Such as x != 1 or |x| < 1. A formula that is found comes with the conditions that it needs."""
    if not isinstance(claim, Relation) or claim.modulus or not _is_plain(claim):
        return False
    return claim.signs == ("!=",) or (claim.signs == ("<",) and is_function(claim.sides[0], "abs"))


def refuse_doubtful_ranges(asked: list[int], limiting: list[int], clauses: list[Clause], verb: str) -> None:
    """All that is asked shares one range, so "A for even n and B for odd n" cannot be read."""
    bare = [i for i in limiting if not _has_a_word(i, clauses)]
    roles = {clauses[i].role for i in asked}
    if (bare and roles == {"for"}) or (0 in bare and roles == {"let"}):
        raise InputError("the claim and its condition cannot be told apart: write if … then")
    if asked and any(asked[0] < i < asked[-1] for i in limiting):
        raise InputError(
            "a range or a condition stands between two claims: give one question at a time, or write "
            "if … then"
        )
    if verb != "find" and any(
        j in bare and not (i < j and _is_an_equation(clauses[i].claim))
        for i in asked
        for j in _run(i, clauses)
    ):
        raise InputError(
            "a bound that is joined to a claim has two readings: write for before it if it is a range, or "
            "else ask for it by itself"
        )


def _is_said_to_be_one(i: int, rest: list[int], clauses: list[Clause]) -> bool:
    """The word that starts a run with "and" covers all of it, unless a second claim may be meant."""
    first = _run(i, clauses)[0]
    if not _has_a_word(i, clauses):
        return False
    if i == first or _is_plain(clauses[i].claim):
        return True
    if clauses[i].is_after_a_comma:
        return False
    leads = first <= rest[0] and any(clauses[j].start > clauses[i].start for j in rest)
    return leads or not _is_plain(clauses[first].claim)


def _has_a_word(i: int, clauses: list[Clause]) -> bool:
    return clauses[_run(i, clauses)[0]].role in ("for", "let")


def _stands_apart(
    i: int, rest: list[int], clauses: list[Clause], looks_like_one: Callable[[Claim | Stated], bool]
) -> bool:
    """As the end of "F(n) is even, 3 | n", but not that of "F(n) is even and 3 | n"."""
    run = _run(i, clauses)
    return not clauses[run[0]].role and all(looks_like_one(clauses[j].claim) for j in run if j in rest)


def _run(i: int, clauses: list[Clause]) -> list[int]:
    """The clauses that "and" joins to this one."""
    return [j for j, clause in enumerate(clauses) if clause.start == clauses[i].start]


def _is_an_equation(claim: Claim | Stated) -> bool:
    return isinstance(claim, Relation) and claim.is_equation


def _has_a_lone_letter(claim: Claim | Stated) -> bool:
    return isinstance(claim, Relation) and any(
        side == variable(n) for side in claim.sides for n in letters_of(side)
    )


def _is_plain(claim: Claim | Stated) -> bool:
    """About letters and their fixed powers, or that something is not 0."""
    if isinstance(claim, Stated):
        return True
    terms = terms_in(claim)
    is_exclusion = all(one.signs == ("!=",) and not one.modulus for one in relations_in(claim))
    grows = any(letters_of(factor.exponent) for factor in walk(terms))
    return (
        bool(letters_of(terms))
        and not holds(terms, "call", "sum", "limit", "dots")
        and (is_exclusion or not grows)
    )


def _is_linear(claim: Claim | Stated) -> bool:
    return isinstance(claim, Stated) or (_is_plain(claim) and all(map(as_linear, expressions_in(claim))))
