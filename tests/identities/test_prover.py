import pytest
from flint import nmod_mat

import ledin
from ledin.identities.proof.prepare import Preparer
from ledin.identities.proof.prover import box_of
from ledin.identities.request import read
from ledin.typed import _scope
from support import plain
from support.random_sums import random_sum


@pytest.mark.parametrize("seed", range(200, 280))
def test_the_shortest_recurrence_is_within_the_bound(seed):
    """Its order is the rank of the Hankel matrix, which must not grow past the bound."""
    text, scope = random_sum(seed), _scope(None)
    preparer = Preparer(scope, e := read(text, scope).sides[0])
    box = box_of(preparer.prepared(e), preparer)["n"]
    if len(box) > 24:
        text = f"sum(k=0..n) F(k)*L(n - k)*k^{seed % 5}"
        preparer = Preparer(scope, e := read(text, scope).sides[0])
        box = box_of(preparer.prepared(e), preparer)["n"]
    size, prime = len(box) + 3, 2**61 - 1
    values = [plain.value(text, n=box.start + j, r=2, x=5) for j in range(2 * size)]
    residues = [value.numerator * pow(value.denominator, -1, prime) for value in values]
    assert nmod_mat([residues[i : i + size] for i in range(size)], prime).rank() <= len(box)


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
