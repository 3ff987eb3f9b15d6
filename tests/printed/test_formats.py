"""Every format of `ledin table` is read back, and compared with sums that are added up term by term."""

import csv
import io
import json
import re
from itertools import combinations_with_replacement
from math import prod

import pandas as pd
import pyarrow.parquet as pq
import pytest
import sympy

import ledin
from ledin.sums.solver import SolvedRows
from support.commands import contents, run

n, a, b = sympy.symbols("n a b")
NAMED = {
    "fibonacci": ([1, 1], [0, 1], 0),
    "lucas": ([1, 1], [2, 1], 0),
    "pell": ([2, 1], [0, 1], 0),
    "tribonacci": ([1, 1, 1], [0, 0, 1], 0),
    "leonardo": ([1, 1], [1, 1], 1),
    "horadam(i 2 1 -1)": ([1, 1], [sympy.I, 2], 0),
}
REQUESTS = [
    "-m 0..4",
    "pell tribonacci leonardo --pq 3,2 --pq 2,1 -m 0,2..3",
    "--pq 1/2,-1/3 --pq 1+i,-1 --horadam i,2,1,-1 -m 1..2",
    "lucas --pq 1,-2 --weight -1/2 --step 2 --shift -1 -m 3",
    "leonardo --pq 2,-1 --power 2 --shift 2 --weight 1+2i -m 0..1",
]


def number(text):
    return sympy.sympify(text, {"i": sympy.I, "n": n, "a": a, "b": b})


def is_the_sum(row, polynomials, constant, request):
    """Whether this form equals the sum at n = 0 to 4. A family's first terms stay letters."""
    given = dict(re.findall(r"--(weight|step|shift|power) (\S+)", request))
    x = number(given.get("weight", "1").replace("2i", "2*i"))
    h, r, s = (int(given.get(key, default)) for key, default in (("step", 1), ("shift", 0), ("power", 1)))
    c, w, added = NAMED.get(row["sequence"]) or ([number(row["p"]), -number(row["q"])], [a, b], 0)
    w = list(w)
    while len(w) < 16:
        w.append(sympy.expand(sum(c[t] * w[-1 - t] for t in range(len(c))) + added))
    w.append(
        sympy.expand(
            (w[len(c) - 1] - sum(c[t] * w[len(c) - 2 - t] for t in range(len(c) - 1)) - added)
            / sympy.S(c[-1])
        )
    )
    for top in range(5):
        state = [w[h * top + r + i] for i in range(len(c))] + [1] * bool(added)
        monomials = map(prod, combinations_with_replacement(state, s))
        form = x**top * sum(P.subs(n, top) * term for P, term in zip(polynomials, monomials, strict=True))
        total = sum(k ** int(row["m"]) * x**k * w[h * k + r] ** s for k in range(1, top + 1))
        if sympy.expand(form + constant - total) != 0:
            return False
    return True


def polynomials_of(row):
    return [number(cell) for name, cell in row.items() if re.fullmatch(r"P\d+", name) and cell]


def rows_of(cli, request):
    return list(csv.DictReader(io.StringIO(cli("table", *request.split(), "--format", "csv").out)))


@pytest.mark.parametrize("asked", REQUESTS)
def test_the_formats_for_programs_hold_the_sums(cli, asked):
    rows = rows_of(cli, asked)
    assert rows
    for row in rows:
        assert is_the_sum(row, polynomials_of(row), number(row["constant"]), asked), row
        values = [cell for name, cell in row.items() if re.fullmatch(r"P\d+|constant|sum|form", name)]
        assert not [cell for cell in values if re.match(r"[-+=@]|\d+$", cell)]
    typed = [row | {name: int(row[name]) for name in "mhrs" if name in row} for row in rows]
    assert json.loads(cli("table", *asked.split(), "--format", "json").out) == typed
    assert cli("table", *asked.split(), "-o", "t.parquet").status == 0
    assert pq.read_table("t.parquet").to_pylist() == typed


@pytest.mark.parametrize("asked", [*REQUESTS, "pell tribonacci --pq 1,-1 -m 2,99..101"])
def test_the_triangle_has_the_coefficients_of_the_forms(cli, asked):
    triangle = rows_of(cli, asked + " --coefficients")
    for row in rows_of(cli, asked):
        own = [one for one in triangle if list(one.values())[:4] == list(row.values())[:4]]
        by_power = ([c * n ** int(one["power"]) for c in polynomials_of(one)] for one in own)
        assert [sympy.expand(sympy.Add(*terms)) for terms in zip(*by_power, strict=True)] == list(
            map(sympy.expand, polynomials_of(row))
        )
    listed = json.loads(cli("table", *asked.split(), "--coefficients", "--format", "json").out)
    assert [{name: str(cell) for name, cell in row.items()} for row in listed] == triangle


def from_latex(cell):
    text = cell.strip(" $").removeprefix(r"\displaystyle ")
    text = re.sub(r"\\frac\{(.+)\}\{(\d+)\}", r"((\1)/\2)", text).replace("{", "(").replace("}", ")")
    return number(re.sub(r"(?<=[\w)]) (?=[\w(])", "*", text.replace(r"\left", "").replace(r"\right", "")))


@pytest.mark.parametrize(("format", "separator"), [("markdown", " | "), ("latex", " & "), ("text", None)])
def test_the_formats_for_people_hold_the_sums(cli, format, separator):
    printed = cli("table", "--pq", "5/2,3", "-m", "0..1", "--format", format).out
    lines = [line.strip("| \\") for line in printed.splitlines() if re.match(r"[| ]*\d ", line)]
    assert len(lines) == 2
    for line in lines:
        m, *cells = line.split(separator) if separator else re.split("  +", line)
        *polynomials, constant = map(from_latex if separator else number, cells)
        assert is_the_sum({"sequence": "", "p": "5/2", "q": "3", "m": m}, polynomials, constant, "")


@pytest.mark.parametrize("width", [40, 80, 130])
def test_text_fits_the_terminal_and_loses_no_digit(cli, monkeypatch, width):
    monkeypatch.setenv("COLUMNS", str(width))
    printed = cli("table", "-m", "60").out
    assert max(map(len, printed.splitlines())) <= width
    joined = re.sub(r"\\\n *|\n(?= {3})", "", printed.partition("m = 60\n")[2])
    P1, P2, C, K = (number(line.partition("=")[2]) for line in joined.splitlines())
    for name, constant in (("fibonacci", C), ("lucas", K)):
        assert is_the_sum({"sequence": name, "m": 60}, [P1, P2], constant, "")


def test_the_frame_can_be_saved_and_a_notebook_shows_the_table():
    table = ledin.table("pell", pq=[(1, -1), ("1/2", "-1/3")], m=range(5, 13))
    frame = table.to_pandas()
    frame.to_parquet("t.parquet")
    assert pd.read_parquet("t.parquet").to_csv(index=False, lineterminator="\n") == table.export("csv") + "\n"
    assert (len(frame), list(frame.columns)) == (24, ["sequence", "p", "q", "m", "P1", "P2", "constant"])
    assert "| $m$ |" in table._repr_markdown_()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("-m 12..5", "runs backwards"),
        ("-m 12-5", "a number or a range"),
        ("-m 1..", "a number or a range"),
        ("-m -1..3", "0 or more"),
        ("-m 0..10^18", "past the limit"),
        ("-m 0..5000", "past the limit of 20 GB"),
        ("--pq 1,-1 --pq 1,0", "q must not be 0"),
        ("--pq 1", "two numbers"),
        ("--standalone", "only LaTeX"),
        ("tribonacci --weight 1/V", "order 2"),
    ],
)
def test_a_bad_request_is_refused_and_the_old_file_stays(cli, tmp_path, arguments, cause):
    (tmp_path / "t.csv").write_text("old")
    status, out, err = cli("table", *arguments.split(), "-o", "t.csv")
    assert (status, out, contents(tmp_path)) == (2, "", {"t.csv": b"old"})
    assert cause in err


def test_a_wrong_row_is_never_written(cli, monkeypatch, tmp_path):
    row = SolvedRows.row
    monkeypatch.setattr(SolvedRows, "row", lambda self, m: [P + (m == 7) for P in row(self, m)])
    status, _, err = cli("table", "-o", "t.tex")
    assert (status, contents(tmp_path)) == (1, {})
    assert "m = 7" in err


def test_a_catalog_of_families_alone_builds_a_site_that_opens_with_them(cli, tmp_path):
    (tmp_path / "c.toml").write_text('[[family]]\np = "1/2"\nq = "-1/3"\nmax_m = 12\n')
    run("build", "--catalog", "c.toml")
    assert "Proved all" in run("verify", "data/tables").stdout
    home = (tmp_path / "site" / "index.html").read_text(encoding="utf-8")
    assert home.index("p = 1/2, q = −1/3") < home.index('class="forms"') < home.index('id="ask"')
    for name, format in (("table.csv", "csv"), ("table.tex", "latex")):
        stored = (tmp_path / "site" / "families" / "p1over2q-1over3" / name).read_text(encoding="utf-8")
        assert stored == cli("table", "--pq", "1/2,-1/3", "-m", "0..12", "--format", format).out


def test_the_help_lists_every_option_in_a_group():
    from click.testing import CliRunner

    from ledin.cli.table import table as command

    shown = CliRunner().invoke(command, ["--help"]).output
    assert "What is summed:" in shown
    assert [param.opts for param in command.params[1:] if f"{param.opts[-1]} " not in shown] == []
