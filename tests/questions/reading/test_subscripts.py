"""LaTeX with subscripts reads back to the formula that the released spelling does."""

import pickle

import pytest

import ledin


@pytest.mark.parametrize(
    "text",
    [
        "sum(k=1..n) k*Pell(2k-1)^2",
        "sum(k=1..n) k^2*w(k+r)",
        "sum(k=1..n) k^2*Tet(3k)",
        "sum(k=0..n) binomial(n,k)*F(k)*L(n-k)",
        "sum(k=1..n) k^33*J(k)/3^k",
    ],
)
def test_both_spellings_read_back_to_the_same_formula(text):
    solution = ledin.solve(text)
    released, new = (solution.export("latex", subscripts=wanted) for wanted in (False, True))
    assert "_{k" not in released.replace("sum_{k", "") and "_{" in new.replace("sum_{k", "")
    assert ledin.check(new).read == ledin.check(released).read
    assert pickle.loads(pickle.dumps(solution)).export("latex", subscripts=True) == new


def test_the_flag_goes_with_latex_alone(cli):
    assert cli("form", "fibonacci", "-m", 1, "--format", "latex", "--subscripts").out == (
        "\\sum_{k=1}^{n} k F_{k} = (n - 1) F_{n} + (n - 2) F_{n + 1} + 2\n"
    )
    assert "F_{2 n}" in cli("check", "F(2n) = F(n)L(n)", "--format", "latex", "--subscripts", "--steps").out
    assert cli("solve", "sum(k=1..n) F(k)", "--subscripts").status == 2
