"""What the default tables hold, against published terms and direct sums."""

import random
from collections import Counter, defaultdict
from fractions import Fraction
from functools import cache
from pathlib import Path

import pytest

from support import published, rows
from support.direct import Case, horadam

FIBONACCI = ("1", "-1")


@pytest.fixture(scope="module")
def table(default_tables):
    return cache(lambda name: rows.read(default_tables / f"{name}.csv"))


def whole(listed, column):
    return [int(row[column].removesuffix("/1")) for row in listed]


def case_of(sequence, **options):
    lists = (tuple(sequence[column].split()) for column in ("coefficients", "initial"))
    return Case(*lists, sequence["added"], **options)


def test_fibonacci_polynomials_are_the_published_ones(table):
    listed = [row for row in table("polynomials") if (row["p"], row["q"]) == FIBONACCI]
    for column, oeis in (("P1", "A341723"), ("P2", "A341724")):
        assert whole(listed, column)[: len(published(oeis))] == published(oeis)
    at_zero = list(map(abs, whole([row for row in listed if row["power"] == "0"], "P1")))
    assert at_zero[1 : len(published("A000556"))] == published("A000556")[1:]


def test_constants_are_the_published_ones(table):
    for name, oeis, sign in (("fibonacci", "A000557", abs), ("lucas", "A263968", int)):
        listed = [row for row in table("constants") if (row["sequence"], row["r"]) == (name, "0")]
        assert list(map(sign, whole(listed[: len(published(oeis))], "constant"))) == published(oeis)


def test_eulerian_numbers_are_the_published_ones(table):
    assert whole(table("eulerian"), "A")[: len(published("A123125"))] == published("A123125")


def test_ranges_are_complete_and_no_row_is_there_twice(table):
    named = {row["sequence"]: (row["p"], row["q"]) for row in table("sequences") if row["p"]}
    grid = [str(value) for value in range(-5, 6) if value]
    tops = {(p, q): 20 for p in grid for q in grid} | dict.fromkeys(named.values(), 100)
    found = Counter(
        (row["p"], row["q"], int(row["m"])) for row in table("polynomials") if row["power"] == "0"
    )
    assert found == Counter((*family, m) for family, top in tops.items() for m in range(top + 1))
    found = Counter((row["sequence"], int(row["r"])) for row in table("constants"))
    assert all(found[name, r] == (101 if r else 1001) for name in named for r in range(-5, 6))


def test_sampled_ledin_forms_equal_direct_sums(table):
    P = defaultdict(lambda: {(1, 0): [], (0, 1): []})
    for row in table("polynomials"):
        for exponents, column in (((1, 0), "P1"), ((0, 1), "P2")):
            P[row["p"], row["q"], row["m"]][exponents].append(row[column])
    named = {row["sequence"]: row for row in table("sequences") if row["p"]}
    listed = [row for row in table("constants") if row["sequence"] in named and int(row["m"]) <= 100]
    for row in random.Random(1).sample(listed, 200):
        sequence = named[row["sequence"]]
        case = case_of(sequence, m=int(row["m"]), r=int(row["r"]))
        assert case.strict(P[sequence["p"], sequence["q"], row["m"]], row["constant"], 7) == case.direct(7)


def test_sampled_variants_equal_direct_sums(table):
    forms, named = (
        defaultdict(lambda: defaultdict(list)),
        {row["sequence"]: row for row in table("sequences")},
    )
    for row in table("variants"):
        key = (row["sequence"], row["x"], *(int(row[column]) for column in "hrsm"))
        forms[key][row["exponents"]].append(row["coefficient"])
    assert {key[1:5] for key in forms if key[0] == "fibonacci"} == {
        *(("1/1", h, r, s) for h, r, s in ((2, 0, 1), (2, -1, 1), (3, 0, 1), (1, 0, 2), (1, 0, 3))),
        *(("-1/1", 1, 0, 1), ("1/2", 1, 0, 1), ("1/3", 2, 0, 1)),
    }
    for key in random.Random(2).sample(sorted(forms), 200):
        case = case_of(named[key[0]], **dict(zip("xhrsm", key[1:], strict=True)))
        (constant,) = forms[key].pop("constant")
        terms = {tuple(map(int, text.split())): values for text, values in forms[key].items()}
        assert case.strict(terms, constant, 7) == case.direct(7)


@pytest.mark.parametrize("m", [0, 1, 6, 20])
def test_general_form_equals_a_direct_sum(table, m):
    letters = dict(zip("abpq", map(Fraction, ("2", "-1/3", "7/2", "5")), strict=True))
    parts = defaultdict(list)
    for row in (row for row in table("general") if row["m"] == str(m)):
        text = f"({row['numerator']}) / ({row['denominator']})".replace("^", "**")
        parts[row["part"]].append(eval(text, dict(letters)))
    case = horadam(*letters.values(), m=m)
    assert case.strict({(1, 0): parts["P1"], (0, 1): parts["P2"]}, parts["C"][0], 6) == case.direct(6)


@pytest.mark.parametrize(("p", "q"), [(1, -1), (3, 3), (2, -1)])
def test_table_computed_in_several_pieces_is_whole(cli, p, q):
    Path("long.toml").write_text(
        f'[tables]\nmax_m = 420\n[[sequence]]\nid = "w"\nhoradam = {{ a = 0, b = 1, p = {p}, q = {q} }}\n'
    )
    assert cli("compute", "--catalog", "long.toml", "--formats", "csv").status == 0
    assert cli("verify", "data/tables").out.startswith(f"Proved all {421 + 421 * 422 // 2 + 21:,} rows")
