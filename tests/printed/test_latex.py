"""Tables and long formulas are compiled with pdfLaTeX, and read back from the PDF."""

import csv
import io
import re
import subprocess
from pathlib import Path

import pytest

from support import DATA
from support.commands import program

TABLES = [
    "-m 0..3",
    "pell --pq 5,3 -m 0..6",
    "-m 0..10,60",
    "--pq 5/2,-7/3 --pq 1+i,-1 -m 2,12,60",
    "tribonacci --power 2 --weight 1/2 -m 0..2",
    "--pq 2,-1 -m 0..4 --coefficients",
    "--pq 5,3 -m 45 --coefficients",
]


def compiled(body, kind="article"):
    """The text of the PDF. No box may be overfull."""
    preamble = rf"\documentclass{{{kind}}}\usepackage{{amsmath,array,longtable}}\pagestyle{{empty}}"
    Path("paper.tex").write_text(
        f"{preamble}\n\\begin{{document}}\n{body}\n\\end{{document}}\n", encoding="utf-8"
    )
    for _ in range(2):  # longtable settles its columns in the second run
        done = subprocess.run(
            [program("pdflatex"), "-interaction=nonstopmode", "paper"], capture_output=True, text=True
        )
        assert done.returncode == 0, done.stdout[-2000:]
        assert "Overfull" not in done.stdout
    return subprocess.check_output([program("pdftotext"), "-raw", "paper.pdf", "-"], text=True)


@pytest.mark.parametrize("kind", ["article", "amsart"])
@pytest.mark.parametrize("asked", TABLES)
def test_a_table_fits_the_page_and_has_every_digit(cli, asked, kind):
    text = compiled(cli("table", *asked.split(), "--format", "latex").out, kind)
    digits = re.sub(r"\D", "", text)
    for row in list(csv.reader(io.StringIO(cli("table", *asked.split(), "--format", "csv").out)))[1:]:
        assert not [number for cell in row[4:] for number in re.findall(r"\d+", cell) if number not in digits]


def test_a_standalone_table_compiles_as_it_is(cli):
    assert cli("table", "--standalone", "-o", "t.tex").status == 0
    subprocess.run([program("pdflatex"), "-interaction=nonstopmode", "t"], check=True, capture_output=True)
    assert "Lucas numbers" in " ".join(
        subprocess.check_output([program("pdftotext"), "t.pdf", "-"], text=True).split()
    )


def test_a_name_from_a_catalog_stays_text(cli):
    name = r"\input{x} 100% $a_b$ & #1 Gödel–φ 数"
    Path("c.toml").write_text(
        f"[tables]\nmax_m = 1\n[[sequence]]\nid = 'x1'\nname = '{name}'\nsymbol = '}}%'\n"
        "horadam = { a = 0, b = 1, p = 2, q = -1 }\n",
        encoding="utf-8",
    )
    text = compiled(cli("table", "x1", "--catalog", "c.toml", "-m", "1", "--format", "latex").out)
    assert "\\input{x}100%$a" in re.sub(r"\s", "", text)
    compiled(cli("table", "hostile", "--catalog", DATA / "hostile.toml", "-m", "1", "--format", "latex").out)


@pytest.mark.parametrize(
    "command",
    [
        ["form", "pell", "-m", "40"],
        ["form", "--horadam", "0,1,5,3", "-m", "70"],
        ["solve", "sum(k=1..n) k^3*w(k)"],
    ],
)
def test_a_long_formula_with_subscripts_breaks_across_lines(cli, command):
    formula = cli(*command, "--format", "latex", "--subscripts").out
    assert len(compiled(f"\\raggedright\\noindent${formula}$").splitlines()) > 3
