import csv
import json
import random
import re
import shutil
import subprocess
import sys
from itertools import count

import polars
import pytest

import ledin
from support import DATA, plain
from support.commands import run

# The first terms of OEIS A001175 and A001177.
PISANO = [
    1,
    3,
    8,
    6,
    20,
    24,
    16,
    12,
    24,
    60,
    10,
    24,
    28,
    48,
    40,
    24,
    36,
    24,
    18,
    60,
    16,
    30,
    48,
    24,
    100,
    84,
    72,
    48,
    14,
    120,
]
ENTRY_POINTS = [
    1,
    3,
    4,
    6,
    5,
    12,
    8,
    6,
    12,
    15,
    10,
    12,
    7,
    24,
    20,
    12,
    9,
    12,
    18,
    30,
    8,
    30,
    24,
    12,
    25,
    21,
    36,
    24,
    14,
    60,
]
KINDS = {"explicit", "law", "step", "divisibility", "bound", "limit", "reciprocal"}


@pytest.fixture(scope="module")
def computed(tmp_path_factory):
    out = tmp_path_factory.mktemp("facts")
    run("compute", "--catalog", DATA / "facts.toml", "--out", out)
    return out / "data" / "tables"


def test_the_default_statements(default_tables):
    table = ledin.load("statements", default_tables)
    assert len(table) >= 500
    assert set(table["kind"]) == KINDS
    assert table["statement"].is_unique
    assert table["text"].is_unique
    for row in random.Random(3).sample(list(table.itertuples()), 40):
        assert ledin.check(row.text).conditions == json.loads(row.conditions)


def test_the_default_equations_agree_with_the_terms(default_tables):
    stored = {
        w.symbol: plain.recurrence(w.coefficients, w.initial, w.added)
        for w in ledin.load("sequences", default_tables).itertuples()
    }
    rows = [
        row
        for row in ledin.load("statements", default_tables).itertuples()
        if row.kind in ("law", "step", "reciprocal") and "inf" not in row.text
    ]
    assert len(rows) > 250
    for row in rows:
        left, right = (
            plain.value(side, n=5, m=3, r=2, i=4, j=-1, h=3, **stored) for side in row.text.split(" = ")
        )
        assert left == right, row.statement


def test_the_pisano_periods(default_tables):
    table = ledin.load("periods", default_tables)
    own = table[table["sequence"] == "fibonacci"]
    assert list(own["modulus"]) == list(range(1, 1001))
    assert (list(own["period"][:30]), list(own["first_zero"][:30])) == (PISANO, ENTRY_POINTS)
    assert max(table[table["sequence"] == "tribonacci"]["modulus"]) == 100


def test_periods_agree_with_the_terms(computed):
    rules = {"fibonacci": ([1, 1], [0, 1], 0), "own": ([1, 6], [2, 1], 0), "third": ([2, 0, 2], [1, 0, 3], 1)}
    with (computed / "periods.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert {row["sequence"] for row in rows} == set(rules)
    for row in (row for row in rows if int(row["modulus"]) <= 30):
        (c, start, added), m, seen = rules[row["sequence"]], int(row["modulus"]), {}
        terms = [term % m for term in start]
        for n in count():
            if seen.setdefault(state := tuple(terms[n:]), n) != n:
                break
            terms.append((sum(a * b for a, b in zip(c, state[::-1], strict=True)) + added) % m)
        zero = next((j for j, term in enumerate(terms) if j and not term), "")
        assert [row[name] for name in ("start", "period", "first_zero")] == list(
            map(str, (seen[state], n - seen[state], zero))
        )


def test_ones_own_sequence_and_ones_own_statements(computed, cli):
    table = ledin.load("statements", computed)
    assert set(table[table["sequence"] == "own"]["kind"]) == KINDS
    rows = {row.statement: row for row in table.itertuples()}
    assert (rows["Multiples"].kind, rows["Multiples"].name) == ("divisibility", "=Multiples")
    assert not [text for text in table["text"] if text.startswith("-")]
    assert f"{len(table)} in statements" in cli("verify", computed).out
    assert all(len(polars.read_csv(computed / f"{name}.csv")) for name in ("statements", "periods"))


def test_the_data_package_is_valid(computed):
    command = [sys.executable, "-m", "frictionless", "validate", "--json", "datapackage.json"]
    report = json.loads(subprocess.run(command, cwd=computed, capture_output=True).stdout)
    assert report["valid"]
    assert {"statements", "periods-parquet"} <= {task["name"] for task in report["tasks"]}


@pytest.mark.parametrize(
    ("table", "old", "new", "message"),
    [
        (
            "statements",
            r"7 \| F\(n\) iff 8",
            "7 | F(n) iff 9",
            "fibonacci_divisible-by-7.*is false: at n = 8",
        ),
        ("statements", r"phi\^\(n - 2\) <= F", "phi^(n - 3) <= F", "fibonacci_bounds.*digest"),
        ("statements", r"(?m)^fibonacci_cassini,.*\n", "", "this row is missing"),
        ("periods", "fibonacci,10,0,60,15", "fibonacci,10,0,120,15", "modulus=10.*period is 60"),
        ("periods", "fibonacci,10,0,60,15", "fibonacci,10,0,60,30", "first_zero is 15"),
        ("periods", r"third,100,.*\n", "", "this row is missing"),
    ],
)
def test_verify_catches(computed, cli, tmp_path, table, old, new, message):
    other = "periods" if table == "statements" else "statements"
    folder = shutil.copytree(
        computed, tmp_path / "tables", ignore=shutil.ignore_patterns("*.parquet", f"{other}.*", "*.json")
    )
    path = folder / f"{table}.csv"
    path.write_text(re.sub(old, new, path.read_text(encoding="utf-8"), count=1), encoding="utf-8")
    done = cli("verify", folder)
    assert done.status == 1
    assert re.search(message, done.err), done.err


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("F(n) < (8/5)^n, n >= 1", "is false: at n = 72"),
        ("F(n^2) >= 0", "is undecided"),
        ("F(n)", "must be a claim"),
    ],
)
def test_a_statement_that_is_not_proven_stops_the_build(cli, tmp_path, text, message):
    start = '[tables]\nmax_m = 1\n[[sequence]]\nid = "f"\nsymbol = "F"\n'
    start += "recurrence = { coefficients = [1, 1], initial = [0, 1] }\n"
    (tmp_path / "catalog.toml").write_text(f'{start}[[statement]]\ntext = "{text}"\n')
    done = cli("build", "--catalog", "catalog.toml")
    assert done.status == (1 if message.startswith("is ") else 2)
    assert f"statement 1: text: {message}" in done.err
    assert not (tmp_path / "site").exists()


def test_a_catalog_is_not_told_to_use_a_flag(cli, tmp_path):
    start = '[tables]\nmax_m = 1\n[[sequence]]\nid = "f"\nhoradam = { a = 0, b = 1, p = 1, q = -1 }\n'
    (tmp_path / "catalog.toml").write_text(f'{start}[[statement]]\ntext = "Zeta(n) > 0"\n')
    done = cli("build", "--catalog", "catalog.toml")
    assert done.status == 2
    assert "[[sequence]]" in done.err and "--let" not in done.err


@pytest.mark.parametrize(
    ("key", "name", "text"),
    [
        ("lucas_divisible-by-5", "No term is divisible by 5", "L(n) != 0 (mod 5)"),
        ("lucas-balancing_doubling", "Doubling law", "LB(2*n) = 2*LB(n)^2 - 1"),
        ("lucas_doubling-odd", "Doubling law for odd indices", "L(2*n + 1) = L(n)*L(n + 1) - (-1)^n"),
        ("natural-numbers_explicit", "Explicit formula", "N(n) = n"),
        ("lucas_companion-squares", "The squares of the companions", "L(n)^2 - 5*F(n)^2 = 4*(-1)^n"),
        ("pell_strong-divisibility", "The gcd law", "gcd(Pell(m), Pell(n)) = Pell(gcd(m, n))"),
    ],
)
def test_rows_read_as_in_a_book(default_tables, key, name, text):
    rows = ledin.load("statements", default_tables).set_index("statement")
    assert (rows.loc[key, "name"], rows.loc[key, "text"]) == (name, text)
    assert not rows.text.str.contains(r"/\d+/").any()
    assert not rows.conditions.str.contains(r'"(?:4\^h \+ 1|L\(h\)) != 0').any()
