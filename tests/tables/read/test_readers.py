"""Other people's tools, with their default options, lose no digit."""

import hashlib
import json
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import duckdb
import pandas as pd
import polars as pl
import pyarrow.csv
import pyarrow.parquet
import pytest

import ledin
from ledin.tables.schema import TABLES
from support import DATA, FIRST_TABLES, rows
from support.commands import run

READERS = {
    "pandas.csv": lambda path: pd.read_csv(path).to_dict("list"),
    "pandas.parquet": lambda path: pd.read_parquet(path).to_dict("list"),
    "pyarrow.csv": lambda path: pyarrow.csv.read_csv(path).to_pydict(),
    "pyarrow.parquet": lambda path: pyarrow.parquet.read_table(path).to_pydict(),
    "polars.csv": lambda path: pl.read_csv(path).to_dict(as_series=False),
    "polars.parquet": lambda path: pl.read_parquet(path).to_dict(as_series=False),
    "duckdb.csv": lambda path: duckdb.sql(f"FROM '{path}'").to_arrow_table().to_pydict(),
    "duckdb.parquet": lambda path: duckdb.sql(f"FROM '{path}'").to_arrow_table().to_pydict(),
}


@pytest.fixture(scope="module")
def awkward_tables(tmp_path_factory):
    """Values as short as dates, a fraction in q only after many rows, and constants past 4,300 digits."""
    out = tmp_path_factory.mktemp("awkward")
    entry = '[[sequence]]\nid = "{}"\nhoradam = {{ a = 0, b = 1, p = {}, q = "{}" }}\n'.format
    text = "[tables]\nmax_m = 1\n" + "".join(entry(f"s{p}", p, 1) for p in range(3, 120))
    (out / "c.toml").write_text(
        text + entry("late", 1, "2/3") + entry("long", 1, -1) + "constants_max_m = 1500"
    )
    run("compute", "--catalog", "c.toml", cwd=out)
    return out / "data" / "tables"


@pytest.mark.parametrize("folder", ["default_tables", "awkward_tables"])
def test_every_value_is_read_as_stored(request, folder):
    for path in request.getfixturevalue(folder).glob("*.csv"):
        stored = rows.read(path)
        texts = {name: [row[name] for row in stored] for name in stored[0]}
        for reader, read in READERS.items():
            found = read(path.with_suffix(Path(reader).suffix))
            assert list(found) == list(texts), (reader, path.name)
            for column in TABLES[path.stem].columns:
                if list(found[column.name]) == texts[column.name]:
                    continue
                pairs = set(zip(texts[column.name], found[column.name], strict=True))
                if column.kind == "plain" or column.name == "first_zero":  # may be taken for a float
                    same = all(Fraction(text) == Fraction(value) for text, value in pairs if text)
                else:
                    same = all(text == str(value) for text, value in pairs if text)
                assert same, (reader, path.name, column.name)


@pytest.mark.parametrize("suffix", ["csv", "parquet"])
def test_load_gives_fractions_of_any_length(awkward_tables, suffix):
    frame = ledin.load(awkward_tables / f"constants.{suffix}")
    stored = rows.read(awkward_tables / "constants.csv")
    assert max(len(row["constant"]) for row in stored) > 4300
    assert list(frame["constant"]) == [
        Fraction(*(int(Decimal(part)) for part in row["constant"].split("/"))) for row in stored
    ]
    assert frame["m"].dtype == "int64"
    assert str(frame.tail())


def test_load_finds_every_table_by_name(tables):
    for name in FIRST_TABLES:
        table = TABLES[name]
        frame = ledin.load(name, tables)
        assert (list(frame), len(frame)) == (table.names, len(rows.read(tables / f"{name}.csv")))
    thirds = ledin.load("sequences", tables).set_index("sequence").loc["thirds"]
    assert (thirds["name"], thirds["p"]) == ("Thirds, “quoted”; été", Fraction(2, 3))


@pytest.mark.parametrize("wanted", ["constants", "constant", "absent.csv", "other.csv", "other.parquet"])
def test_load_refuses_what_is_no_table(wanted):
    for name in ("other.csv", "other.parquet"):
        Path(name).write_text("a,b\n1,2\n")
    with pytest.raises(ledin.InputError):
        ledin.load(wanted)


def test_data_package_passes_its_validator(tables):
    command = [sys.executable, "-m", "frictionless", "validate", "--json", "datapackage.json"]
    report = json.loads(subprocess.run(command, cwd=tables, capture_output=True).stdout)
    assert report["valid"], [task["errors"][:1] for task in report["tasks"]] + report["errors"]
    assert len(report["tasks"]) == 2 * len([*FIRST_TABLES, "forms"])
    resources = json.loads((tables / "datapackage.json").read_text())["resources"]
    # The standard's profile 1.0 requires these two keys in a dialect, which Frictionless does not check.
    assert {tuple(one["dialect"]) for one in resources if one["format"] == "csv"} == {
        ("delimiter", "doubleQuote")
    }


def test_checksums_cover_every_file(default_tables):
    listed = dict(line.split("  ")[::-1] for line in (default_tables / "SHA256SUMS").read_text().splitlines())
    files = [path for path in default_tables.glob("*.*") if not path.name.startswith(".")]
    assert listed == {path.name: hashlib.sha256(path.read_bytes()).hexdigest() for path in files}


def test_catalog_text_cannot_be_a_spreadsheet_formula(hostile_build):
    folder = hostile_build / "data" / "tables"
    labels = [
        row[name] for row in rows.read(folder / "sequences.csv") for name in ("name", "symbol", "aliases")
    ]
    assert not any(label.startswith(("=", "+", "-", "@")) for label in labels)
    assert '=HYPERLINK("x")' in list(ledin.load("sequences", folder)["name"])


@pytest.mark.parametrize("suffix", [".csv", ".parquet"])
def test_tables_and_catalog_stored_in_format_1_still_open(cli, tmp_path, suffix):
    stored, folder = DATA / "format-1", tmp_path / "stored"
    folder.mkdir()
    for path in stored.glob(f"*{suffix}"):
        (folder / path.name).write_bytes(path.read_bytes())
    assert cli("verify", folder).status == 0
    assert list(ledin.load("constants", folder).query("sequence == 'fibonacci' and r == 0")["constant"]) == [
        -1,
        2,
    ]
    assert cli("compute", "--catalog", stored / "catalog.toml").status == 0
    for name in FIRST_TABLES:
        assert ledin.load(name, folder).equals(ledin.load(name)[list(ledin.load(name, folder))])
