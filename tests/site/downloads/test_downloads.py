import json
import os
import re
import runpy
import shutil
import subprocess
import sys
from fractions import Fraction
from html import unescape

import openpyxl
import pytest

from support import BASE, ROOT, published, rows
from support.commands import contents, gp, run


@pytest.fixture(scope="module")
def stored_constants(site):
    """The rows, and the value of each that Python can read."""
    stored = rows.read(site / "downloads" / "constants.csv")
    short = (row for row in stored if len(row["constant"]) < 4000)
    return stored, {
        (row["sequence"], int(row["m"]), int(row["r"])): Fraction(row["constant"]) for row in short
    }


@pytest.mark.parametrize("library", ["pandas", "pyarrow", "polars", "duckdb", "ledin", "pari"])
def test_recipe_as_printed_reads_every_constant(
    site, pages, stored_constants, tmp_path, monkeypatch, library
):
    blocks = re.findall(r"<pre>(.*?)</pre>", pages[BASE + "downloads/"], re.DOTALL)
    recipes = [unescape(re.sub("<[^>]*>", "", block)) for block in blocks]
    (recipe,) = (text for text in recipes[:7] if re.search(rf"(import|from) {library}|{library}size", text))
    stored, values = stored_constants
    monkeypatch.chdir(site / "downloads")
    if library == "pari":
        last = max(stored, key=lambda row: len(row["constant"]))
        key = f'["{last["sequence"]}", {last["m"]}, {last["r"]}]'
        printed = gp(f'{recipe}\nprint(#C, " ", mapget(C, {key}) == {last["constant"]})')
        assert printed == [f"{len(stored)} 1"]
    else:
        (tmp_path / "recipe.py").write_text(recipe)
        C = runpy.run_path(str(tmp_path / "recipe.py"))["C"]
        assert len(C) == len(stored)
        for key, value in values.items():
            assert C[key] == value


@pytest.mark.parametrize(
    ("table", "printed"),
    [("polynomials", "819 590"), ("periods", "1500")],  # the paper's table, and A001175
)
def test_other_recipes_as_printed(site, pages, monkeypatch, capsys, table, printed):
    blocks = re.findall(r"<pre>(.*?)</pre>", pages[BASE + "downloads/"], re.DOTALL)
    (recipe,) = (unescape(re.sub("<[^>]*>", "", block)) for block in blocks if f"{table}.csv" in block)
    monkeypatch.chdir(site / "downloads")
    exec(recipe, {})
    assert capsys.readouterr().out == printed + "\n"
    assert recipe.rstrip().endswith(f"# {printed}")


def test_the_recipe_by_size_sorts_and_plots(site, stored_constants, tmp_path, monkeypatch):
    monkeypatch.setenv("MPLBACKEND", "agg")
    (tmp_path / "constants.csv").symlink_to(site / "downloads" / "constants.csv")
    values = list(runpy.run_path(ROOT / "site_src" / "recipes" / "by_size.py")["table"].value)
    wanted = (value for (_, m, r), value in stored_constants[1].items() if m <= 20 and not r and value)
    assert list(map(abs, values)) == sorted(map(abs, wanted))
    assert (tmp_path / "constants.png").stat().st_size


def test_parquet_describes_its_columns_and_the_comment_of_its_recipe_runs(small_build, monkeypatch):
    monkeypatch.chdir(small_build / "site" / "downloads")
    recipe, names = (ROOT / "site_src" / "recipes" / "with_pyarrow.py").read_text(), {}
    exec(re.sub("table = .* # or ", "table = ", recipe), names)
    assert names["C"]["fibonacci", 3, 0] == 50
    assert names["table"].schema.field("m").metadata == {b"description": b"The exponent of k in the sum"}


def test_the_archive_explains_itself_and_verifies(small_build, tmp_path):
    shutil.unpack_archive(small_build / "site" / "downloads" / "tables.zip", "unpacked")
    described = json.loads((tmp_path / "unpacked" / "datapackage.json").read_text())["resources"]
    assert set(contents(tmp_path / "unpacked")) == {
        "README.txt",
        "LICENSE.txt",
        "datapackage.json",
        *(one["path"] for one in described),
    }
    assert "The exponent of k in the sum" in (tmp_path / "unpacked" / "README.txt").read_text(
        encoding="utf-8"
    )
    assert "Proved all" in run("verify", "unpacked").stdout


@pytest.mark.parametrize(
    ("address", "arguments"),
    [
        ("downloads/ledin.csv", "-m 0..100 --format csv"),
        ("ledin/table.tex", "-m 0..20 --format latex"),
        ("families/p3q2/table.csv", "--pq 3,2 -m 0..20 --format csv"),
        ("sequences/pell/table.tex", "pell --format latex"),
        ("sequences/leonardo/table.csv", "leonardo --format csv"),
    ],
)
def test_a_page_offers_what_ledin_table_prints(site, cli, address, arguments):
    assert (site / address).read_text(encoding="utf-8") == cli("table", *arguments.split()).out


def test_the_published_wheel_installs_and_verifies_the_tables(small_build, tmp_path):
    (wheel,) = (small_build / "site" / "downloads").glob("*.whl")
    pip = [sys.executable, "-m", "pip", "install", "--no-deps", "--no-index", "--target", "installed", wheel]
    subprocess.run(pip, check=True)
    there = os.environ | {"PYTHONPATH": str(tmp_path / "installed")}
    assert (tmp_path / "installed" / "ledin" / "bundled" / "templates" / "home.md").is_file()
    assert "Proved" in run("verify", small_build / "data" / "tables", env=there).stdout


def test_slices_and_b_files_hold_the_rows_of_their_sequence(site):
    downloads = site / "downloads"
    for name, column, value in (("constants", "sequence", "lucas"), ("variants", "sequence", "lucas")):
        own = [row for row in rows.read(downloads / f"{name}.csv") if row[column] == value]
        assert rows.read(downloads / "sequences" / "lucas" / f"{name}.csv") == own
    _, stop, *lines = (downloads / "sequences" / "lucas" / "b-constants-r0.txt").read_text().splitlines()
    K = published("A263968")
    assert lines[: len(K)] == [f"{m} {term}" for m, term in enumerate(K)]
    stored = [row for row in rows.read(downloads / "constants.csv") if row["sequence"] == "lucas"]
    every = [f"{row['m']} {row['constant'][:-2]}" for row in stored if row["r"] == "0"]
    assert (len(every), lines) == (1001, [line for line in every if len(line) <= 1000])
    assert stop.startswith(f"# Stops before m = {len(lines)},")
    assert not (downloads / "sequences" / "pell" / "b-constants-r0.txt").exists()  # −1/2, …


def sheets(build):
    book = openpyxl.load_workbook(build / "site" / "downloads" / "ledin-tables.xlsx")
    assert {(cell.data_type, cell.number_format) for sheet in book for row in sheet for cell in row} == {
        ("s", "@")
    }
    return {sheet.title: [tuple(cell or "" for cell in row) for row in sheet.values] for sheet in book}


def test_workbook_holds_the_shown_rows_as_text(small_build):
    for name, found in sheets(small_build).items():
        stored = rows.read(small_build / "data" / "tables" / f"{name}.csv")
        assert found == [
            tuple(stored[0]),
            *(
                tuple(re.sub(r"^\((-\d+)\)$", r"\1", re.sub(r"/1\b", "", cell)) for cell in row.values())
                for row in stored
                if int(row.get("m", 0)) <= 20
            ),
        ]


def test_workbook_makes_no_formula_of_catalog_text(hostile_build):
    assert sheets(hostile_build)["sequences"][2][1].endswith('=HYPERLINK("x")')
    assert not [cell for row in sheets(hostile_build)["sequences"] for cell in row if cell.startswith("'")]


@pytest.mark.parametrize(
    ("name", "folder", "printed"),
    [
        ("polynomials", "sequences/pell", "1027/2 753/2"),  # (n³ + 3n − 3)/2 and (n³ − 3n² + 6n − 7)/2
        ("forms", ".", "0 | 1/k | 1/k | (-a - b)/k"),
        ("variants", "sequences/pell", "'1 0': Fraction("),
        ("sizes", ".", ", 1000, "),
    ],
)
def test_a_recipe_fits_the_file_at_hand(site, monkeypatch, capsys, name, folder, printed):
    monkeypatch.chdir(site / "downloads" / folder)
    runpy.run_path(ROOT / "site_src" / "recipes" / f"{name}.py")
    assert printed in capsys.readouterr().out
