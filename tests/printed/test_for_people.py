"""Text, Markdown, HTML and the workbook, read back as their readers would."""

import html
import os
import re
import signal
import subprocess
import sys
import time
from pathlib import Path

import cmarkgfm
import openpyxl
import pytest
import sympy

import ledin
from support import DATA
from support.commands import LEDIN, run
from support.tables import read, rows_of, sequence

TABLES = [
    "pell pell-lucas -m 0..2",
    "--pq k,-1 --pq 2x,1 --shift r -m 0..2 --symbol Fk",
    "tribonacci --weight -1/2 -m 1,40",
    "--pq 1+i,-1 -m 0..2 --power 2 --scale 2^m",
    "pell -m 0..3 --coefficients",
]


@pytest.mark.parametrize("layout", ["columns", "stacked", "sums"])
@pytest.mark.parametrize("asked", TABLES[:-1])
def test_markdown_survives_github(cli, asked, layout):
    """GitHub turns the Markdown into HTML first, and then typesets what stands between dollar signs."""
    written = cli("table", *asked.split(), "--format", "markdown", "--layout", layout).out
    page = cmarkgfm.github_flavored_markdown_to_html(written)
    formulas = re.findall(r"\$[^$]+\$", written)
    assert formulas and re.findall(r"\$[^$]+\$", html.unescape(page)) == formulas
    assert ("<table>" in page) == (layout == "columns")
    assert not re.search(r"<em>|<strong>|operatorname|allowbreak", page)


@pytest.mark.parametrize("format", ["markdown", "html"])
def test_a_name_and_a_symbol_from_a_catalog_stay_text(cli, format):
    Path("c.toml").write_text(
        "[tables]\nmax_m = 1\n[[sequence]]\nid = 'x1'\nname = '<script>*a* [b](c) &amp; ~~d~~'\n"
        "symbol = '<b>*|_`$'\nhoradam = { a = 0, b = 1, p = 2, q = -1 }\n"
    )
    page = cli("table", "x1", "--catalog", "c.toml", "-m", 1, "--shift", "r", "--format", format).out
    if format == "markdown":
        page = cmarkgfm.github_flavored_markdown_to_html(page)
    assert not re.search("<(script|b|em|a|del)\\b", page)
    assert "<script>*a* [b](c) &amp; ~~d~~" in html.unescape(page)
    assert page.count("<td") == 3 + (format == "markdown")
    assert cli("table", "hostile", "--catalog", DATA / "hostile.toml", "--format", format).status == 0


def test_the_layout_sums_prints_true_identities(cli):
    printed = cli("table", "--horadam", "2,1,k,-1", "-m", "0..3", "--terms", "2,3", "--layout", "sums").out
    identities = re.sub(r"\n  ", " ", printed.partition("\n\n")[2]).splitlines()
    assert len(identities) == 4
    k = sympy.Rational(7, 2)
    w = sequence([k, 1], [2, 1])
    for m, identity in enumerate(identities):
        form = identity.partition(" = ")[2]
        for n in range(4):
            assert read(form, w=w, k=k, n=sympy.Integer(n)) == sum(j**m * w(j) for j in range(1, n + 1))


def test_all_parts_of_a_table_have_one_layout(cli):
    assert "\nm  P1" in cli("table", "--pq", "1,-1", "-m", "0..2").out
    mixed = cli("table", "--pq", "1,-1", "--pq", "97/5,-3/11", "-m", "0..2").out
    assert (mixed.count("\nm = 2\n"), mixed.count("\nm  P1")) == (2, 0)


def test_a_triangle_has_m_down_and_the_powers_across(cli, monkeypatch):
    printed = cli("table", "-m", "0..3", "--coefficients", "--column", "P2").out
    assert [line.split() for line in printed.splitlines()[-2:]] == [
        ["2", "8", "-4", "1"],
        ["3", "-50", "24", "-6", "1"],
    ]
    assert not re.search(r"[CK]\(m\)", printed)
    monkeypatch.setenv("COLUMNS", "40")
    narrow = cli("table", "-m", "0..12", "--coefficients", "--column", "P2").out
    assert max(map(len, narrow.splitlines())) <= 40
    assert re.findall(r"n\^(\d+)", narrow) == list(map(str, range(13)))


def test_constants_alone_stand_side_by_side(cli):
    printed = cli("table", "pell", "fibonacci", "--horadam", "1,3,1,-1", "--column", "constant", "-m", 1).out
    assert printed.splitlines()[-1].split() == ["1", "1/2", "2", "7"]
    assert printed.count("\nm ") == 1


def test_two_sequences_in_one_caption_get_two_letters(cli):
    printed = cli("table", "--horadam", "1,3,1,-1", "--horadam", "2,5,1,-1", "--symbol", "G", "-m", 0).out
    assert "G(1) = 3" in printed and "w(1) = 5" in printed


def test_no_heading_has_the_letter_of_a_sequence(cli):
    latex = cli("table", "--pq", "2,-1", "--symbol", "P", "-m", 0, "--format", "latex").out
    assert r"\mathcal{P}_{1}(m,n) P_{n}" in latex and "P_{1}(m,n)" not in latex
    assert "C(n + 1) + K(m)" in cli("table", "--pq", "6,1", "--symbol", "C", "-m", 0).out


@pytest.mark.parametrize("asked", [*TABLES, "tribonacci --power 6 -m 0"])
def test_the_workbook_has_the_rows_of_the_csv_file_as_text(cli, asked):
    assert cli("table", *asked.split(), "-o", "t.xlsx").status == 0
    header, *rows = openpyxl.load_workbook("t.xlsx").active.iter_rows()
    expected = rows_of(cli, asked)
    assert [cell.value for cell in header] == list(expected[0])
    assert {cell.data_type for row in rows for cell in row if cell.value} == {"s"}
    for row, record in zip(rows, expected, strict=True):
        spelled = [re.sub(r"^\(?(-?\d+)/1\)?$", r"\1", text) for text in record.values()]
        assert [cell.value or "" for cell in row] == spelled


def test_html_has_every_number_and_is_what_a_notebook_shows(cli):
    page = cli("table", "-m", "0..3", "--format", "html").out
    assert page.isascii() and page == ledin.table(m=range(4))._repr_html_() + "\n"
    last = html.unescape(re.sub(r"<[^>]*>|\s", "", page.rpartition("<tr>")[2]))
    assert last == "3" + "n3−3n2+15n−31" + "n3−6n2+24n−50" + "50" + "112"


def test_text_follows_the_encoding_of_the_output():
    Path("c.toml").write_text(
        "[tables]\nmax_m = 1\n[[sequence]]\nid = 'f'\nname = 'é φ'\n"
        "horadam = { a = 0, b = 1, p = 1, q = -1 }\n",
        encoding="utf-8",
    )
    settings = os.environ | {"PYTHONIOENCODING": "cp1252"}
    command = [*LEDIN, "table", "f", "--catalog", "c.toml", "-m", "0"]
    assert b"(\xe9 \\u03c6)" in subprocess.check_output(command, env=settings)
    assert "é φ" in run(*command[3:], "--format", "markdown", env=settings).stdout


def test_a_reader_that_has_had_enough_is_no_failure():
    with subprocess.Popen(
        [*LEDIN, "table", "-m", "0..200"], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as table:
        table.stdout.readline()
        table.stdout.close()
        assert (table.stderr.read(), table.wait()) == (b"", 0)


@pytest.mark.skipif(sys.platform == "win32", reason="needs signals")
def test_a_killed_table_leaves_no_file(tmp_path):
    with subprocess.Popen([*LEDIN, "table", "-m", "0..1500", "-o", "t.csv"]) as table:
        while table.poll() is None and not any(tmp_path.iterdir()):
            time.sleep(0.02)
        time.sleep(0.2)
        table.send_signal(signal.SIGTERM)
    assert (table.returncode, list(tmp_path.iterdir())) == (128 + signal.SIGTERM, [])
