import random

import pytest
from flint import fmpq_mat, nmod_mat

import ledin
from ledin.api.typed import _scope
from ledin.questions.answers.request import request
from ledin.questions.language.direct import Direct
from ledin.questions.proving.equations.grid import grid_of
from ledin.questions.proving.equations.prepare import Preparer
from ledin.questions.reading.statement import read
from support.random_domains import typed_sequences
from support.random_sums import random_sum, random_tree


def test_the_shortest_recurrence_is_within_the_bound():
    """Its order is the rank of the Hankel matrix of the values, which must not grow past the bound."""
    rng, scope, prime, checked = random.Random(7), _scope(None), 2**61 - 1, 0
    for text in (random_tree(rng) for _ in range(250)):
        try:
            preparer = Preparer(scope, e := read(text, scope).expression)
            grid = grid_of(prepared := preparer.prepared(e), preparer).get("n", ())
        except ledin.InputError:
            continue
        if 0 < len(grid) <= 16:
            size, checked = len(grid) + 3, checked + 1
            values = [preparer.evaluator.value(prepared.top, {"n": grid.start + j}) for j in range(2 * size)]
            residues = [int(value.p % prime) * pow(int(value.q % prime), -1, prime) for value in values]
            assert nmod_mat([residues[i : i + size] for i in range(size)], prime).rank() <= len(grid), text
    assert checked > 120


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(300, 340))
def test_a_changed_coefficient_is_never_proven(seed):
    text = random_sum(seed)
    solution = ledin.solve(text)
    let = [definition(w) for w in solution.definitions]
    assert ledin.check(f"{text} = {solution.result}", let=let).verdict == "proven"
    for changed in (f"2*({solution.result}) + 1", f"{solution.result} + binomial(n, {seed % 30 + 5})/1000"):
        assert ledin.check(f"{text} = {changed}", let=let).verdict == "false"


def definition(w):
    earlier = " + ".join(f"({c})*{w['symbol']}(n - {i})" for i, c in enumerate(w["coefficients"], 1))
    return ", ".join(
        [f"{w['symbol']}(n) = {earlier}", *(f"{w['symbol']}({j}) = {t}" for j, t in enumerate(w["initial"]))]
    )


def test_the_count_of_roots_holds_for_typed_sequences():
    rng, checked = random.Random(11), 0
    for _ in range(150):
        definition, text = (
            typed_sequences(rng),
            rng.choice(["2*c(n)", "c(n)^2", "c(2n+1)*n", "sum(k=9..n) c(k)"]),
        )
        asked = request(f"{text}, where {definition}", _scope(None), "find")
        preparer = Preparer(asked.scope, e := asked.statement.expression)
        if (order := preparer.bound.orders(preparer.prepared(e).top)["n"]) <= 16:
            direct, size, checked = Direct(asked.scope.sequences, {}, 10**6), order + 2, checked + 1
            values = [direct.value(e, {"n": 12 + j}) for j in range(2 * size)]
            assert fmpq_mat([values[i : i + size] for i in range(size)]).rank() <= order, (text, definition)
    assert checked > 100
