"""`ledin diff`, and what a build says of the tables that it replaces."""

import json
import shutil
from pathlib import Path

import pytest

from support.commands import run

FIBONACCI = '[[sequence]]\nid = "fibonacci"\nname = "Fibonacci numbers"\noeis = "A000045"\n'
PELL = '[[sequence]]\nid = "pell"\nname = "Pell numbers"\nhoradam = { a = 0, b = 1, p = 2, q = -1 }\n'


def computed(out, max_m=3, a=0, first="", formats="csv"):
    own = f"{FIBONACCI}horadam = {{ a = {a}, b = 1, p = 1, q = -1 }}\n"
    Path("own.toml").write_text(f"[tables]\nmax_m = {max_m}\n[facts]\nperiods = true\n{first}{own}")
    return run("compute", "--catalog", "own.toml", "--out", out, "--formats", formats).stderr


def counts(status):
    shown = run("diff", "old/data/tables", "new/data/tables", "--format", "json", status=status).stdout
    tables = json.loads(shown)["tables"]
    return {name: (one["added"], one["removed"], one["changed"]) for name, one in tables.items()}


@pytest.mark.parametrize("formats", ["csv", "parquet"])
def test_added_rows_and_new_numbers_are_no_change(formats):
    computed("old")
    computed("new", max_m=4, first=PELL, formats=formats)
    found = counts(status=0)
    assert found["constants"] == (1 + 5, 0, 0)
    assert found["polynomials"] == (5 + 15, 0, 0)
    assert found["periods"][1:] == (0, 0)


@pytest.mark.parametrize("formats", ["csv", "parquet"])
def test_changed_and_removed_rows_are_counted(formats):
    computed("old")
    computed("new", max_m=2, a=1, formats=formats)
    found = counts(status=1)
    assert (found["constants"], found["polynomials"], found["sequences"]) == ((0, 1, 3), (0, 4, 0), (0, 0, 1))
    text = run("diff", "old/data/tables", "new/data/tables", status=1).stdout
    assert "changed sequence=fibonacci m=0 r=0: constant from -1/1 to -2/1" in text
    assert (
        "| constants | 0 | 1 | 3 |"
        in run("diff", "old/data/tables", "new/data/tables", "--format", "markdown", status=1).stdout
    )


def test_the_order_of_rows_is_no_change():
    computed("old")
    computed("new")
    path = Path("new/data/tables/polynomials.csv")
    header, *rows = path.read_text().splitlines()
    path.write_text("\n".join([header, *reversed(rows)]))
    assert set(counts(status=0).values()) == {(0, 0, 0)}


def test_a_build_tells_what_it_changed_and_a_wrong_label():
    assert "warning" not in computed("out")
    said = computed("out", max_m=2, a=1)
    assert "starts 1, 1, 2, 3, 5, but A000045 starts 0, 1, 1, 2, 3" in said
    assert "constants: 1 removed, 3 changed" in said


def test_a_folder_without_tables_is_refused():
    computed("old")
    assert "did you mean" in run("diff", "old", "old", status=2).stderr


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
@pytest.mark.parametrize("key", ["fibonacci,3,0", "Fibonacci,3.0,0", '"fibonacci",3,+0'])
@pytest.mark.parametrize("sides", [("tables", "other"), ("other", "tables"), ("other", "other")])
def test_a_repeated_key_is_an_error_with_its_file_and_line(tables, cli, ending, key, sides):
    path = shutil.copytree(tables, Path("other")) / "constants.csv"
    lines = [*path.read_text().splitlines(), f"{key},51/1"]
    path.write_bytes("".join(line + ending for line in lines).encode())
    result = cli("diff", *sides)
    assert result.status == 2
    assert f"{path}, line {len(lines)}: the key sequence=fibonacci m=3 r=0 is repeated" in result.err


def test_a_flaw_is_named_by_its_own_file_and_line(tables, cli):
    path = shutil.copytree(tables, Path("other")) / "constants.csv"
    lines = [*path.read_text().splitlines(), "fibonacci,777,0,1/1,more"]
    path.write_text("\n".join(lines) + "\n")
    assert f"{path}, line {len(lines)}: has more cells" in cli("diff", tables, "other", "--exit-zero").err


def test_it_says_that_parquet_is_unread_and_can_end_with_zero(tables, cli):
    path = shutil.copytree(tables, Path("other")) / "constants.csv"
    path.write_text(path.read_text().replace("fibonacci,3,0,50/1", "fibonacci,3,0,51/1"))
    result = cli("diff", tables, "other", "--exit-zero")
    assert result.status == 0
    assert "1 changed" in result.out
    assert "Parquet files were not read" in result.err
