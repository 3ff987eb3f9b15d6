"""The paper's theorems with letters for the step, the shift and the power."""

from itertools import product
from math import comb

import pytest

import ledin
from support import plain

POINT = {"a": 2, "b": 9, "p": 5, "q": 3}
HORADAM = POINT | {
    name: plain.recurrence([5, -3], first) for name, first in (("w", [2, 9]), ("u", [0, 1]), ("v", [2, 5]))
}


@pytest.mark.parametrize("m", [0, 2, pytest.param(10, marks=pytest.mark.slow)])
@pytest.mark.parametrize("weight", ["", "/v(h)^k"])
def test_theorems_6_and_7(m, weight):
    text = f"sum(k=1..n) k^{m}*w(h*k + r){weight}"
    result = ledin.solve(text).result
    for h, r, n in ((2, 1, 4), (-3, 2, 3), (1, -2, 0)):
        assert plain.value(result, h=h, r=r, n=n, **HORADAM) == plain.value(text, h=h, r=r, n=n, **HORADAM)


@pytest.mark.parametrize(
    ("old", "new"), [("L(h)", "L(2*h)"), ("(-1)^h", "1"), ("h*n + r", "h*n"), ("F(r)", "F(r + 1)")]
)
def test_a_step_formula_with_one_thing_changed_is_not_proven(old, new):
    text = "sum(k=1..n) F(h*k + r)"
    result = ledin.solve(text).result
    assert old in result
    assert ledin.check(f"{text} = {result.replace(old, new, 1)}").verdict == "false"


def test_each_residue_class_of_the_step_is_answered():
    text = "sum(k=1..n) F(h*k)^2"
    solution = ledin.solve(text)
    assert solution.cases[0] == {"result": solution.result, "conditions": solution.conditions}
    for h, n in product(range(1, 7), range(4)):
        divisors = [
            [c.removesuffix(" != 0") for c in case["conditions"] if "!=" in c] for case in solution.cases
        ]
        (case,) = (
            case
            for case, own in zip(solution.cases, divisors, strict=True)
            if all(plain.value(d, h=h) for d in own)
        )
        assert plain.value(case["result"], h=h, n=n) == plain.value(text, h=h, n=n)


@pytest.mark.parametrize(("symbol", "constant"), [("F", "C"), ("L", "K"), ("w", "C")])
def test_a_letter_for_the_power_gives_the_recursion(symbol, constant):
    solution = ledin.solve(f"sum(k=1..n) k^m*{symbol}(k)")
    assert "by the paper's theorem" in str(solution)
    rules = dict(
        zip(("P1", "P2", constant), (rule.split(" = ", 1)[1] for rule in solution.recursion), strict=True)
    )

    def part(name):
        return lambda m, n=0: plain.value(rules[name], m=m, n=n, **names)

    names = HORADAM | {name: part(name) for name in rules} | {"binomial": lambda a, b: comb(int(a), int(b))}
    for m in range(4):
        expected = plain.value(f"sum(k=1..5) k^{m}*{symbol}(k)", **HORADAM)
        assert plain.value(solution.result, m=m, n=5, **names) == expected


def test_values_of_the_parameters_are_used(cli):
    w = plain.recurrence([2, 3], [1, 4])
    printed = cli("solve", "sum(k=1..n) k*w(k), p=2, q=-3, a=1, b=4", "--at", "n=6").out
    assert printed == f"{plain.value('sum(k=1..6) k*w(k)', w=w)}\n"


@pytest.mark.parametrize("base", ["F(h + 1) + F(h - 1)", "F(h) + 1", "F(h + 2)"])
def test_a_weight_that_varies_with_the_step(base):
    text = f"sum(k=1..n) F(h*k + r)/({base})^k"
    result = ledin.solve(text).result
    for h, r, n in ((2, 1, 4), (3, -2, 3), (5, 0, 0)):
        assert plain.value(result, h=h, r=r, n=n) == plain.value(text, h=h, r=r, n=n)


def test_theorem_6_is_stated_for_a_sequence_without_a_companion_in_the_catalog(cli, tmp_path):
    entry = 'id = "own"\nsymbol = "G"\nhoradam = { a = 0, b = 1, p = 3, q = -1 }'
    catalog = f"[tables]\nmax_m = 0\n[facts]\nstatements = true\n[[sequence]]\n{entry}\n"
    (tmp_path / "catalog.toml").write_text(catalog)
    assert cli("compute", "--catalog", "catalog.toml", "--formats", "csv").status == 0
    assert "\nown_over-v," in (tmp_path / "data/tables/statements.csv").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "change", ["+ 1", "+ a", "+ n", "- w(n)", "- (n^2 - n)/(1 - p + q)", "+ sum(k=1..3) q^k"]
)
def test_a_high_power_with_one_term_added_is_false(change):
    """Such a sum is proven by its difference, in which a term without n cancels."""
    text = "sum(k=1..n) k^7*w(k)"
    assert ledin.check(f"{text} = {ledin.solve(text).result} {change}").verdict == "false"
