"""The answer of `solve` for a relation in one letter, and for a remainder that repeats."""

from functools import partial

from flint import fmpq

from ledin.errors import InputError, OutsideError
from ledin.formulas.printer import as_text
from ledin.formulas.prose import Line, Words, listed, math, text_of
from ledin.formulas.tree import Expression, function, letters_of, number, variable
from ledin.questions.answers import wording
from ledin.questions.answers.proof import read_text
from ledin.questions.answers.report import Report
from ledin.questions.answers.request import Request
from ledin.questions.answers.wording import Json
from ledin.questions.finding.proposals import proposed_sums
from ledin.questions.language.claims import Claim, Stated, claim_math, terms_in, with_own_letters, with_sides
from ledin.questions.language.functions import whole
from ledin.questions.language.moving import moved
from ledin.questions.language.sequences import Scope
from ledin.questions.proving.analysis.convergence import Diverges
from ledin.questions.proving.analysis.telescoping import Resolver
from ledin.questions.proving.claims import decide_claim
from ledin.questions.proving.domain.inequalities import at_least
from ledin.questions.proving.domain.ranges import Range, denied, range_of
from ledin.questions.proving.evaluation.exact import Evaluator
from ledin.questions.proving.relations.solution_sets import Holds, holding, period_of
from ledin.questions.proving.second_look import look_at_members, look_at_value

MAX_LISTED = 200  # residues of a period
_SAID = 12  # values or residues in a sentence
_LOOKED_AT = 14


def solved_relation(asked: Request, steps: bool) -> Report:
    claim, scope = asked.statement.claim, asked.scope
    assert claim
    if len(letters_of(terms_in(claim))) != 1 or scope.parameters_in(terms_in(claim)):
        raise InputError(
            "`solve` takes a relation in one letter: decide this equation or relation with `ledin "
            "check`, or give one side alone"
        )
    n, low, where = members(claim, asked.stated, scope)
    words, shown = in_words(where, n, low), claim_math(claim)
    among = wording.bounds([at_least(n, low)])
    if (high := range_of(asked.stated).high(n)) is not None:
        among += wording.bounds([denied(at_least(n, high + 1))])
    keys: Json = {
        "read": read_text(asked),
        "result": text_of(words),
        "conditions": list(map(text_of, among)),
        "definitions": [],
        "holds": {
            "values": where.values,
            "from": where.start,
            "modulus": where.modulus,
            "residues": where.residues,
        },
    }
    lines: list[Line] = [("holds ", *words), ("proven, among all ", *listed(among, " and "))]
    written = []
    if steps:
        from ledin.questions.answers.steps.settling import by_settling

        written = by_settling(claim, n, low, scope)
    return Report(shown, lines, scope.used_in(terms_in(claim)), keys, steps=written)


def members(claim: Claim, stated: Stated, scope: Scope) -> tuple[str, int, Holds]:
    """Its letter, where its range starts, and the set."""
    if len(letters := letters_of(terms_in(claim))) != 1:
        raise OutsideError("a set of solutions needs just one letter")
    (n,), typed = letters, range_of(stated)
    if n not in stated.whole:
        raise OutsideError(f'{n} is a real parameter here, and only integers are solved for: add "{n} in N"')
    low, high = typed.low(n), typed.high(n)
    if (
        (low is None and (n in stated.integers or (high is not None and high <= 0)))
        or typed.letters - {n}
        or stated.real
    ):
        raise OutsideError(f"a set of solutions needs a range with a least {n}")
    low, resolver = low or 0, Resolver(scope, proposed_sums)
    try:
        plain = with_sides(with_own_letters(claim, frozenset()), resolver.resolved)
        is_covered = all(map(Range((at_least(n, low),)).implies, resolver.conditions))
        where = holding(plain if is_covered else claim, n, low, high, scope)
    except (OutsideError, Diverges) as error:
        if high is None or high - low > MAX_LISTED:
            raise (
                OutsideError(f"a side has no value: {error}") if isinstance(error, Diverges) else error
            ) from None
        where = Holds([j for j in range(low, high + 1) if _is_member(claim, n, j, scope)], high + 1, 1, [])
    places = (*range(low, low + _LOOKED_AT), *range(max(where.start - 1, low), where.start + 2))
    look_at_members(claim, n, {j: where.contains(j) for j in places if high is None or j <= high}, scope)
    return n, low, where


def _is_member(claim: Claim, n: str, value: int, scope: Scope) -> bool:
    """Decides one value by itself, which also works where the sides are only known within bounds."""
    decision = decide_claim(
        with_sides(claim, partial(moved, values={n: value})), Stated(), scope, proposed_sums
    )
    if decision.verdict == "undecided":
        raise OutsideError(f"it is undecided at {n} = {value}: {decision.reason}")
    return bool(decision.proof)


def in_words(where: Holds, n: str, low: int) -> Words:
    """As in "from n = 13 on, and for n = 0 and 1"."""
    letter, first = variable(n), math(variable(n), number(where.start))
    values: Words = ("for ", math(letter), " = ", _some(where.values, "and")) if where.values else ()
    if len(where.values) > 3 and where.values[-1] - where.values[0] == len(where.values) - 1:
        values = ("for ", math(number(where.values[0]), letter, number(where.values[-1]), sign="<="))
    if not where.residues:
        return ("just ", *values) if values else ("for no ", math(letter))
    others = sorted(set(range(where.modulus)) - set(where.residues))
    modulus, is_most = number(where.modulus), len(others) < len(where.residues)
    if where.modulus == 1:
        words: Words = (
            ("from ", first, " on")
            if where.start > low
            else ("for all ", math(letter, number(low), sign=">="))
        )
    elif where.modulus == 2:
        words = ("just when ", math(letter), " is odd" if where.residues[0] else " is even")
    elif [0] in (where.residues, others):
        words = ("just when ", math(modulus), " does not divide " if is_most else " divides ", math(letter))
    else:
        words = (
            "just when ",
            math(function("mod", letter, modulus)),
            " is " + ("not " if is_most else ""),
            _some(others if is_most else where.residues, "or"),
        )
    if where.modulus > 1 and where.start > low:
        words = ("from ", first, " on ", *words)
    return (*words, ", and ", *values) if values else words


def solved_period(asked: Request, e: Expression) -> Report:
    """For E mod m, with one letter in E."""
    factor, scope, (n,) = e[0].factors[0], asked.scope, letters_of(e)
    low = range_of(asked.stated).low(n) or 0
    try:
        modulus = whole(Evaluator(scope).value(factor.parts[0], {}))
    except ArithmeticError as error:
        raise InputError("the modulus must be a whole number") from error
    if modulus < 1:
        raise InputError(f"the modulus must be 1 or more, not {modulus}")
    start, length, residues = period_of(factor.inner, n, low, modulus, scope, MAX_LISTED)
    for j, residue in list(enumerate(residues, start))[:_LOOKED_AT]:
        look_at_value(e, number(residue), {n: fmpq(j + (length if length <= MAX_LISTED else 0))}, scope)
    is_short = length <= MAX_LISTED
    keys: Json = {
        "read": asked.read_as(as_text(e)),
        "result": str(length),
        "conditions": [f"{n} >= {start}"],
        "definitions": [],
        "period": {"start": start, "length": length, "residues": residues if is_short else []},
    }
    lines: list[Line] = [
        ("has the period ", math(number(length)), ", proven from ", math(variable(n), number(start)), " on"),
        (
            "the residues are " if is_short else "the first residues are ",
            ", ".join(map(str, residues if is_short else residues[:_SAID]))
            + (", ..." if not is_short else ""),
        ),
    ]
    return Report(math(e), lines, scope.used_in(e), keys, letters=(n,))


def _some(values: list[int], last: str) -> str:
    if len(values) > _SAID:
        return f"{', '.join(map(str, values[: _SAID - 2]))}, ..., {values[-1]} ({len(values):,} in all)"
    return (f"{', '.join(map(str, values[:-1]))} {last} " if values[1:] else "") + str(values[-1])
