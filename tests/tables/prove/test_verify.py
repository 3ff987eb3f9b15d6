import random
import re

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import ledin
from ledin.tables.schema import TABLES
from support import FIRST_TABLES, rows

VALUES = {
    "polynomials": ["P1", "P2"],
    "constants": ["constant"],
    "variants": ["coefficient"],
    "general": ["numerator", "denominator"],
    "eulerian": ["A"],
    "sequences": ["coefficients", "initial", "added", "terms"],
}


def one_digit_changed(text, rng):
    place = rng.choice([match.start() for match in re.finditer(r"\d", text)] or [None])
    if place is None:
        return "2*" + text.lstrip("-")
    return (
        text[:place]
        + rng.choice([digit for digit in "123456789" if digit != text[place]])
        + text[place + 1 :]
    )


def refusal(cli, folder):
    status, out, err = cli("verify", folder)
    assert (status, out) == (1, "")
    return [line for line in err.splitlines() if line.startswith("error: ")]


def edit(folder, name, change):
    listed = rows.read(folder / f"{name}.csv")
    rows.write(folder / f"{name}.csv", change(listed) or listed)


@pytest.mark.parametrize("suffix", [".csv", ".parquet"])
def test_either_format_alone_is_enough(cli, tables, suffix):
    count = sum(len(rows.read(tables / f"{name}.csv")) for name in (*VALUES, "forms") if name != "sequences")
    rows.keep_only(tables, suffix)
    assert cli("verify", tables).out.startswith(f"Proved all {count} rows")


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("name", VALUES)
def test_one_changed_digit_is_rejected_and_its_row_named(cli, tables, name, seed):
    rng, suffix = random.Random(seed), (".csv", ".parquet")[seed % 2]
    path = tables / f"{name}{suffix}"
    if seed % 4 < 2:
        rows.keep_only(tables, suffix)
    listed = rows.read(path) if suffix == ".csv" else pq.read_table(path).to_pylist()
    row, column = rng.choice(listed), rng.choice(VALUES[name])
    row[column] = one_digit_changed(row[column], rng)
    rows.write(path, listed) if suffix == ".csv" else pq.write_table(pa.Table.from_pylist(listed), path)
    first = refusal(cli, tables)[0]
    assert path.name in first
    assert f"({', '.join(f'{key}={row[key]}' for key in TABLES[name].key)})" in first


@pytest.mark.parametrize("column", ["p", "q", "m", "power"])
def test_changed_key_is_rejected(cli, tables, column):
    edit(tables, "polynomials", lambda listed: listed[7].update({column: "9"}))
    assert "polynomials.csv, line 9" in refusal(cli, tables)[0]


@pytest.mark.parametrize(
    "saved",
    [
        {"encoding": "utf-8-sig"},
        {"encoding": "utf-16", "delimiter": "\t"},
        {"delimiter": ";", "lineterminator": "\r\n"},
        {"quoting": 1, "lineterminator": "\n\n"},
        {"lineterminator": "\n,,,\n"},
    ],
    ids=str,
)
def test_csv_saved_again_in_another_order_is_accepted(cli, tables, saved):
    before = cli("verify", tables).out
    rows.keep_only(tables, ".csv")
    for path in tables.iterdir():
        listed = [dict(reversed(row.items())) for row in rows.read(path)]
        random.Random(1).shuffle(listed)
        rows.write(path, listed, **saved)
    assert cli("verify", tables)[:2] == (0, before)


@pytest.mark.parametrize("name", [*VALUES, "ranges"])
@pytest.mark.parametrize("place", [0, -1])
def test_missing_and_repeated_rows_are_reported(cli, tables, name, place):
    rows.keep_only(tables, ".csv")
    listed = rows.read(tables / f"{name}.csv")
    rows.write(tables / f"{name}.csv", [*listed, listed[place]])
    assert "repeated" in refusal(cli, tables)[0]
    del listed[place]
    rows.write(tables / f"{name}.csv", listed)
    assert re.search("missing|outside the ranges", refusal(cli, tables)[0])


def test_missing_table_is_reported(cli, tables):
    rows.keep_only(tables, ".csv")
    (tables / "variants.csv").unlink()
    assert "the table variants is missing" in refusal(cli, tables)[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        *(
            (text, "turned into a date")
            for text in ("5-Jan", "Jan-50", "01/05/2026", "2026-05-01", "05.01.2026")
        ),
        *((text, "rounded") for text in ("1.23457E+21", "1,5E+20", "123456789012345000000")),
        ("100/2", "lowest terms"),
        ("50", "lost its slash"),
        ("", "numerator/denominator"),
    ],
)
def test_damaged_value_is_recognised(cli, tables, text, cause):
    edit(tables, "constants", lambda listed: listed[3].update(constant=text))
    (line,) = refusal(cli, tables)
    assert line.startswith("error: constants.csv, line 5 (sequence=fibonacci, m=3, r=-1)")
    assert cause in line


def test_control_characters_do_not_reach_the_terminal(cli, tables):
    edit(tables, "constants", lambda listed: listed[0].update(sequence="\x1b[31mred"))
    assert "\x1b" not in "".join(refusal(cli, tables))


def test_cut_parquet_file_is_reported(cli, tables):
    path = tables / "constants.parquet"
    path.write_bytes(path.read_bytes()[:500])
    assert "constants.parquet: is not a readable Parquet file" in refusal(cli, tables)[0]


def test_later_format_is_refused(cli, tables):
    edit(tables, "sequences", lambda listed: listed[0].update(format_version="2"))
    assert "needs a later release" in refusal(cli, tables)[0]


@pytest.mark.parametrize("folder", [".", "absent"])
def test_folder_without_tables_is_bad_input(cli, folder):
    assert cli("verify", folder).status == 2


@pytest.mark.parametrize("name", FIRST_TABLES)
@pytest.mark.parametrize("alone", [True, False])
def test_title_decimal_points_and_capitals_are_read_as_the_clean_file(cli, tables, name, alone):
    before, frame = cli("verify", tables).out, ledin.load(name, tables)
    listed, path = rows.read(tables / f"{name}.csv"), tables / f"{name}.csv"
    for row in listed:
        for column in TABLES[name].columns:
            if column.kind == "integer":
                row[column.name] += ".0"
            elif column.name in TABLES[name].key:
                row[column.name] = row[column.name].upper()
    rows.write(path, listed, delimiter=";")
    path.write_text("Ledin tables, m, and more\n\n" + path.read_text("utf-8"), "utf-8")
    if alone:
        rows.keep_only(tables, ".csv")
    else:
        assert ledin.load(path).equals(frame)
    assert cli("verify", tables)[:2] == (0, before)


@pytest.mark.parametrize(
    ("name", "column"), [("constants", "sequence"), ("constants", "m"), ("ranges", "table")]
)
def test_empty_key_is_named(cli, tables, name, column):
    edit(tables, name, lambda listed: listed[3].update({column: ""}))
    assert refusal(cli, tables)[0].endswith(f"the cell {column} is empty")


def test_row_above_the_header_is_not_taken_for_a_title(cli, tables):
    path = tables / "constants.csv"
    path.write_text("fibonacci,0,0,7/1\n" + path.read_text())
    assert "above its header" in refusal(cli, tables)[0]
