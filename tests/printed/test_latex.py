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
    "-m 0..14 --coefficients",
    "--pq k,-1 --pq 2x,1 -m 0..6",
    "--pq p,q -m 0..5,12",
    "--pq p,q -m 0..2 --power 2 --weight x",
    "--pq k,-1 -m 0..5 --coefficients",
    "--pq t+1,t --shift r -m 0..3 --convolution",
    "--pq 1..7,-1 -m 0..8 --column constant",
    "pell --pq k,-1 -m 0..9,40 --terms 2,3 --scale 2^m --layout sums",
    "--pq 5/2,-7/3 -m 0..12,25 --layout columns",
]
# In these every number of the CSV file is printed. In the others a polynomial has one denominator.
IN_WHOLE_NUMBERS = ["-m 0..3", "-m 0..10,60", "-m 0..14 --coefficients", "lucas -m 0..40 --layout sums"]


def compiled(body, kind="article", options=""):
    """The text of the PDF. No box may be overfull."""
    preamble = (
        rf"\documentclass[{options}]{{{kind}}}\usepackage{{amsmath,array,longtable}}\pagestyle{{empty}}"
    )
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


@pytest.mark.parametrize(("kind", "options"), [("article", ""), ("amsart", "12pt")])
@pytest.mark.parametrize("asked", TABLES)
def test_a_table_fits_the_page_and_has_every_digit_of_its_text(cli, monkeypatch, asked, kind, options):
    monkeypatch.setenv("COLUMNS", "100000")
    text = compiled(cli("table", *asked.split(), "--format", "latex").out, kind, options)
    digits = re.sub(r"\D", "", text)
    assert not [
        number for number in re.findall(r"\d+", cli("table", *asked.split()).out) if number not in digits
    ]


@pytest.mark.parametrize("asked", IN_WHOLE_NUMBERS)
def test_a_table_has_every_number_of_the_csv_file(cli, asked):
    digits = re.sub(r"\D", "", compiled(cli("table", *asked.split(), "--format", "latex").out))
    as_csv = cli("table", *asked.removesuffix("--layout sums").split(), "--format", "csv").out
    for row in list(csv.reader(io.StringIO(as_csv)))[1:]:
        assert not [number for cell in row[4:] for number in re.findall(r"\d+", cell) if number not in digits]


@pytest.mark.parametrize(
    "asked",
    [
        "-m 0..5",
        "-m 0..2",
        "pell --weight -1 -m 0..3",
        "--pq k,-1 -m 0..3",
        "--pq 2x,1 -m 0..3 --layout sums",
        "-m 0..8 --coefficients --column P1",
        "tribonacci -m 0..3 --layout columns",
    ],
)
def test_a_bare_tabular_fits_one_of_two_columns(cli, asked):
    tabular = cli("table", *asked.split(), "--tabular").out
    assert "caption" not in tabular
    assert "Mine" in compiled(
        f"\\begin{{table}}\\caption{{Mine}}\n{tabular}\\end{{table}}", options="twocolumn"
    )


def test_a_table_has_a_label_and_is_in_the_list_of_tables(cli):
    triangles = cli("table", "-m", "0..14", "--coefficients", "--label", "tab:a").out
    pell = cli("table", "pell", "-m", "0..1", "--label", "tab:b").out
    body = f"\\listoftables Numbers \\ref{{tab:a}}, \\ref{{tab:a-2}}, \\ref{{tab:b}}.\n\n{triangles}{pell}"
    text = " ".join(compiled(body).split())
    assert "Numbers 1, 2, 3." in text
    assert "3 Sums of Pell numbers" in text


def test_no_row_is_split_across_pages(cli):
    for page in compiled(cli("table", "-m", "0..24", "--format", "latex").out).split("\f"):
        names = re.findall(r"(P1|P2|C|K) =", page)
        assert names == ["P1", "P2", "C", "K"] * (len(names) // 4)


def test_a_solved_formula_can_stand_between_dollar_signs(cli):
    latex = cli("solve", "sum(k=1..n) F(k)", "--format", "latex").out.strip()
    assert latex.startswith(r"\sum_{k=1}^{n} F(k) = F(n + 2) - 1" + "\n% proven")
    assert "after" in compiled(f"${latex}$ after")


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
