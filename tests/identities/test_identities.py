import csv
import json
import random
import re
import shutil
import subprocess
import sys
from fractions import Fraction
from functools import cache

import openpyxl
import polars
import pytest

import ledin
from ledin.printed.columns import unguarded_formula
from support import DATA, PUBLISHED, plain
from support.commands import run


@pytest.fixture(scope="module")
def computed(tmp_path_factory):
    out = tmp_path_factory.mktemp("identities")
    run("compute", "--catalog", DATA / "identities.toml", "--out", out)
    return out / "data" / "tables"


@cache
def stored_sequences(tables):
    return {w.sequence: w for w in ledin.load("sequences", tables).itertuples()}


def named(row, tables):
    """The sequences of a row, from the stored tables alone."""
    stored = stored_sequences(tables)
    pairs = (pair.split("=") for pair in row.sequences.split())
    found = {
        symbol: plain.recurrence(stored[i].coefficients, stored[i].initial, stored[i].added)
        for symbol, i in pairs
    }
    return {"w": plain.recurrence([5, -3], [2, 9])} | found | plain.sequences(json.loads(row.definitions))


def test_the_default_rows_agree_with_direct_summation(default_tables):
    table = ledin.load("identities", default_tables)
    assert len(table) >= 1500
    assert table["identity"].is_unique
    assert table["sum"].is_unique
    for row in random.Random(5).sample(list(table.itertuples()), 200):
        point = {"n": 7, "r": -2, "a": 2, "b": 9, "p": 5, "q": 3, "x": Fraction(1, 10**4)} | named(
            row, default_tables
        )
        if re.search("sqrt|phi|rootsum", row.closed_form):
            assert abs(plain.in_digits(row.closed_form, n=7) - plain.value(row.sum, **point)) < 1e-20, (
                row.identity
            )
            continue
        direct, closed = (
            plain.value(text.replace("inf", "60"), **point) for text in (row.sum, row.closed_form)
        )
        assert abs(direct - closed) <= Fraction("inf" in row.sum, 10**9), row.identity


def test_a_numbers_are_confirmed_by_published_terms(default_tables):
    table = ledin.load("identities", default_tables)
    linked = table[table["oeis"] != ""]
    assert len(linked) >= 15
    for row in linked.itertuples():
        entries = [entry for entry in PUBLISHED["sums"] if entry["oeis"] == row.oeis]
        sequences = named(row, default_tables)
        assert any(
            all(
                plain.value(row.sum, n=n, **sequences) == Fraction(value)
                for n, value in entry["values"].items()
                if int(n)
            )
            for entry in entries
        )


def test_the_site_offers_the_table_in_every_way(default_build):
    downloads = default_build / "site" / "downloads"
    whole, own = (
        ledin.load(downloads / name) for name in ("identities.csv", "sequences/pell/identities.parquet")
    )
    assert set(own["identity"]) == {row.identity for row in whole.itertuples() if "Pell(" in row.sum}
    sheet = openpyxl.load_workbook(downloads / "ledin-tables.xlsx", read_only=True)["identities"]
    assert [row[2] for row in sheet.values][1:] == list(map(unguarded_formula, whole["closed_form"]))
    index = (default_build / "site" / "identities" / "index.html").read_text(encoding="utf-8")
    assert sorted(re.findall('<li id="(.*?)"', index)) == sorted(whole["identity"])


def test_listed_and_generated_rows(computed, cli):
    rows = {row.identity: row for row in ledin.load("identities", computed).itertuples()}
    assert (rows["Shifted"].sum, rows["Shifted"].name) == ("sum(k=1..n) k*F(k + r)", "=Shifted, “as typed”")
    assert [row.oeis for name, row in rows.items() if name.startswith("sum-")] == ["A014286"]
    assert rows["fibonacci_own_convolution"].sequences == "F=fibonacci own=own"
    assert "own_neighbours" not in rows
    assert f"{len(rows)} in identities" in cli("verify", computed).out


def test_no_formula_is_a_number_to_a_csv_reader_or_a_formula_to_a_spreadsheet(default_tables):
    forms = polars.read_csv(default_tables / "identities.csv")["closed_form"]
    assert not [form for form in forms if re.fullmatch(r"[-+=@].*|\d+", form)]
    assert len([form for form in forms if form.startswith("(-")]) > 10


def test_a_table_of_the_last_release_opens_and_verifies(cli):
    """It was made by commit e6e92d7, from its catalog.toml."""
    folder = DATA / "format-1-identities"
    stored = ledin.load("identities", folder)
    assert "-" in {form[0] for form in stored["closed_form"]}
    assert f"{len(stored)} in identities" in cli("verify", folder).out
    assert cli("compute", "--catalog", folder / "catalog.toml").status == 0
    assert list(ledin.load("identities")["sum"]) == list(stored["sum"])


def test_the_data_package_is_valid(computed):
    command = [sys.executable, "-m", "frictionless", "validate", "--json", "datapackage.json"]
    report = json.loads(subprocess.run(command, cwd=computed, capture_output=True).stdout)
    assert report["valid"]
    assert {"identities", "identities-parquet"} <= {task["name"] for task in report["tasks"]}


def changed(column, change, name="fibonacci_m1"):
    def damage(rows):
        row = next(row for row in rows if row["identity"] == name)
        row[column] = change(row[column])

    return damage


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (changed("closed_form", lambda text: text + " + 1"), "fibonacci_m1.*not equal"),
        (changed("sum", lambda text: text.replace("1..n", "2..n")), "fibonacci_m1.*not equal"),
        (changed("closed_form", lambda text: "sum(k=1..n) k*F(k)"), "holds a sum"),
        (changed("closed_form", lambda text: "#NAME?"), "spreadsheet"),
        (changed("conditions", lambda text: "[]"), "needs the condition 'n >= 0'"),
        (changed("conditions", lambda text: '["n >= -5"]'), "needs the condition 'n >= 0'"),
        (changed("conditions", lambda text: '["n >= 0"]', "own_weighted"), "needs the condition.* != 0"),
        (changed("conditions", lambda text: "n"), "not a JSON list"),
        (changed("sequences", lambda text: "F=own"), "not equal"),
        (
            changed("definitions", lambda text: text.replace('"4/1"', '"5/1"'), "own-sum"),
            "own-sum.*not equal",
        ),
        (changed("definitions", lambda text: "[1]", "own-sum"), "a definition needs"),
        (lambda rows: rows.pop(), "this row is missing"),
        (lambda rows: rows.pop(3), r"row=4,.*this row is missing"),
        (lambda rows: rows.append(rows[0]), "this row is repeated"),
    ],
)
def test_verify_catches(computed, cli, tmp_path, damage, message):
    folder = shutil.copytree(computed, tmp_path / "tables", ignore=shutil.ignore_patterns("*.parquet"))
    with (folder / "identities.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    damage(rows)
    with (folder / "identities.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([rows[0].keys(), *(row.values() for row in rows)])
    done = cli("verify", folder)
    assert done.status == 1
    assert re.search(message, done.err), done.err


def test_verify_catches_a_lost_table(computed, cli):
    done = cli("verify", shutil.copytree(computed, "tables", ignore=shutil.ignore_patterns("identities.*")))
    assert done.status == 1
    assert "the table identities is missing" in done.err


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ('[[identity]]\nsum = "sum(k=1..n) 1/F(k)"', "identity 1: sum: 1/F\\(k\\) is outside the class"),
        ('[[identity]]\nsum = "sum(k=1..n F(k)"', "identity 1: sum: expected"),
        ('[[identity]]\nsum = "sum(k=1..inf) F(k)"', "diverges"),
        ('[[identity]]\nsum = "sum(k=1..n) F(k) = F(n+2) - 1"', "the sum alone"),
        ('[[identity]]\nsum = "\\binom{n}{2}"', "single quotes"),
        ('[[identity]]\nid = "a"', "'sum' is missing"),
        ('[[identity]]\nsum = "F(2n)"\n[[identity]]\nsum = "F_{2n}"', "the same sum"),
        ('[identities]\npairs = ["pell"]', "no sequence has the id 'pell'"),
        ("[identities]\nbinomials = true", "did you mean 'binomial'"),
    ],
)
def test_bad_catalogs(cli, tmp_path, entry, message):
    start = (
        '[tables]\nmax_m = 1\n[[sequence]]\nid = "f"\nsymbol = "F"\nhoradam = { a = 0, b = 1, p = 1, '
        "q = -1 }\n"
    )
    (tmp_path / "catalog.toml").write_text(start + entry)
    done = cli("compute", "--catalog", "catalog.toml")
    assert done.status == 2
    assert re.search(message, done.err), done.err
