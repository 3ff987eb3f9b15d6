"""The table `forms`, with families in letters and complex ones."""

import csv
import shutil
from pathlib import Path

import pytest
import sympy

import ledin
from support.commands import run

PAIRS = [
    ("k", "-1"),
    ("2x", "1"),
    ("1+i", "-1"),
    ("t+1", "t"),
    ("A", "a"),
    ("1/x", "i*y"),
    ("1/2", "3"),
    ("3", "2"),
]
VALUES = {"k": 3, "x": sympy.Rational(2, 5), "t": 4, "A": 7, "y": 2, "i": sympy.I}


def catalog(*entries):
    return "".join(f"[[family]]\n{entry}\n" for entry in entries)


@pytest.fixture(scope="module")
def computed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("forms")
    entries = (f'id = "f{i}"\np = "{p}"\nq = "{q}"\nmax_m = 4' for i, (p, q) in enumerate(PAIRS))
    (folder / "catalog.toml").write_text(catalog(*entries))
    run("compute", "--catalog", "catalog.toml", "--formats", "csv", cwd=folder)
    return folder / "data" / "tables"


def rows_in(path):
    with path.open(newline="") as file:
        return list(csv.reader(file))


def test_each_row_equals_direct_sums(computed, cli):
    assert "40 in forms" in cli("verify", computed).out
    for row in ledin.load("forms", computed).itertuples():
        first_terms = {"a": 5, "b": 2, "c": -3} if row.p == "A" else {"a": 2, "b": -3}
        p, q, P1, P2, constant = (
            sympy.sympify(cell, VALUES | first_terms | {"n": 4})
            for cell in (row.p, row.q, row.P1, row.P2, row.constant)
        )
        w = [2, -3]
        for _ in range(4):
            w.append(p * w[-1] - q * w[-2])
        assert sympy.expand(P1 * w[4] + P2 * w[5] + constant - sum(k**row.m * w[k] for k in range(1, 5))) == 0


def test_its_cells_are_those_of_the_command(computed, cli):
    printed = csv.DictReader(
        cli(
            "table", *(f"--pq={p},{q}" for p, q in PAIRS[:4]), "-m", "0..4", "--format", "csv"
        ).out.splitlines()
    )
    header, *stored = rows_in(computed / "forms.csv")
    assert all([row[name] for name in header] in stored for row in printed)


@pytest.mark.parametrize("column", [3, 4, 5, 6])
@pytest.mark.parametrize("p", ["k", "1 + i", "t + 1", "1/2"])
def test_one_changed_digit_fails_and_shows_in_diff(computed, cli, p, column):
    shutil.copytree(computed, "tables")
    rows = rows_in(computed / "forms.csv")
    row = next(row for row in rows if row[0] == p and row[2] == "3")
    place = next(i for i, sign in enumerate(row[column]) if sign.isdigit())
    row[column] = row[column][:place] + "79"[row[column][place] == "7"] + row[column][place + 1 :]
    with Path("tables/forms.csv").open("w", newline="") as file:
        csv.writer(file).writerows(rows)
    result = cli("verify", "tables")
    assert result.status == 1
    assert f"p={p}" in result.err and "m=3" in result.err
    assert cli("diff", computed, "tables").out.startswith("forms: 1 changed")


def test_a_lost_last_row_is_noticed(computed, cli):
    path = shutil.copytree(computed, Path("tables")) / "forms.csv"
    lines = path.read_text().splitlines(keepends=True)
    path.write_text("".join(line for line in lines if not line.startswith("3,2,4,")))
    assert "this row is missing" in cli("verify", "tables").err
    path.write_text("".join(line for line in lines if not line.startswith("k,-1,4,")))
    assert "lacks 1 of the rows" in cli("verify", "tables").err


@pytest.mark.parametrize(
    ("entries", "cause"),
    [
        (['p = "k"\nq = -1\nmax_m = 2'], "needs an id"),
        (['id = "x"\np = "n"\nq = -1\nmax_m = 2'], "the letter n is taken"),
        (['id = "x"\np = "k"\nq = -1\nmax_m = 150'], "past the limit"),
        (['id = "x"\np = "k"\nq = "k-k"\nmax_m = 2'], "must not be 0"),
        (['id = "p1q-1"\np = "k"\nq = -1\nmax_m = 2'], "take another"),
        (['id = "../x"\np = "k"\nq = -1\nmax_m = 2'], "safe file name"),
        (['id = "x"\np = "k"\nq = -1\nmax_m = 2', 'id = "X"\np = 1\nq = 1\nmax_m = 2'], "duplicate id"),
    ],
)
def test_a_bad_family_is_refused(cli, entries, cause):
    Path("catalog.toml").write_text(catalog(*entries))
    result = cli("compute", "--catalog", "catalog.toml")
    assert result.status == 2
    assert cause in result.err
