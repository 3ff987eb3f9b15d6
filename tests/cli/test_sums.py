import json
import shlex
import subprocess
import sys
from decimal import Decimal

import pytest
import sympy

from support import DATA
from support.commands import LEDIN
from support.direct import Case, fibonacci, gaussian, horadam


@pytest.mark.parametrize(
    ("arguments", "printed"),
    [
        ("fibonacci -m 1 -n 12", 3916),
        ("fibonacci -m 2 -n 5 --shift 1", 316),
        ("fib -m 1 -n 2^2*3", 3916),
        ("fibonacci -n 10", 143),
        ("fibonacci -m 40 -n 10^17 --shift 1 --mod 10^9+7", 711355591),
        ("a000045 -m 1 -n 12", 3916),
        ("'FIBONACCI numbers' -m 1 -n 12 --mod 1e3", 916),
        ("fibonacci -m 1 -n inf --weight 1/2", 10),
        (
            "fibonacci -m 2 -n 7 --weight -0.5 --step -2 --shift -3",
            fibonacci(m=2, x="-1/2", h=-2, r=-3).direct(7),
        ),
        ("fibonacci -m 1 -n 6 --weight 1/V --step 2", fibonacci(m=1, x="1/3", h=2).direct(6)),
        (
            "fibonacci --polynomial -1,0,1/2 -n 6 --power 2",
            fibonacci(polynomial=(-1, 0, "1/2"), s=2).direct(6),
        ),
        ("Pell -m 5 -n 200 --mod 1000000000", horadam(0, 1, 2, -1, m=5).direct(200) % 10**9),
        ("--horadam -1,2,-3,4 -m 1 -n 5", horadam(-1, 2, -3, 4, m=1).direct(5)),
        ("--horadam i,1,1,-1 -m 1 -n 5", horadam(gaussian(0, 1), 1, 1, -1, m=1).direct(5)),
        (
            "--recurrence 1,0,2 --initial 1,2,3 --constant -4 -m 2 -n 9",
            Case((1, 0, 2), (1, 2, 3), -4, 2).direct(9),
        ),
    ],
)
def test_sum_prints_only_the_value(cli, arguments, printed):
    assert cli("sum", *shlex.split(arguments)) == (0, f"{printed}\n", "")


def test_form(cli):
    assert cli("form", "fibonacci", "-m", 3).out == (
        "sum(k=1..n) k^3*F(k) = (n^3 - 3*n^2 + 15*n - 31)*F(n) + (n^3 - 6*n^2 + 24*n - 50)*F(n + 1) + 50\n"
    )
    assert json.loads(cli("form", "lucas", "-m", 3, "--format", "json").out)["constant"] == "112/1"


def test_long_value_prints_in_full(cli):
    printed = cli("sum", "fibonacci", "-m", 0, "-n", 30000).out
    assert len(printed) > 6000
    assert int(Decimal(printed)) == int(sympy.fibonacci(30002)) - 1


def test_names_come_from_the_local_catalog(cli, tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "catalog.toml").write_bytes((DATA / "small.toml").read_bytes())
    assert cli("sum", "thirds", "-m", 0, "-n", 2).out == f"{horadam('1/2', 1, '2/3', -5).direct(2)}\n"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("form fibonaci -m 1", "the nearest is 'fibonacci'"),
        ("form --recurrence 1,1,1 --initial 0,1 -m 1", "initial terms"),
        ("form --recurrence 1,1 -m 1", "needs --initial"),
        ("form --recurrence 1,0 --initial 0,1 -m 1", "last coefficient"),
        ("form --horadam 0,1,1,0 -m 1", "q must not be 0"),
        ("form --horadam 0,1,1 -m 1", "four numbers"),
        ("form --horadam 0,1,2,2 -m 1 --weight 1/V --step 2", "V(2) = 0"),
        ("form tribonacci -m 1 --weight 1/V", "order 2"),
        ("form fibonacci -m 1 --weight 0", "weight must not be zero"),
        ("form fibonacci -m 1 --weight 'exit(0)'", "not a number"),
        ("form fibonacci -m -1", "m must be 0 or more"),
        ("form fibonacci -m 1.5", "whole number"),
        ("form fibonacci -m 1 --power 0", "power must be 1 or more"),
        ("form fibonacci -m 1 --format rust", "rust"),
        ("form fibonacci -m 1 --polynomial 1,2", "either -m or --polynomial"),
        ("form -m 1", "give one sequence"),
        ("form pell --horadam 0,1,1,1 -m 1", "give one sequence"),
        ("form pell --initial 0,1 -m 1", "only with --recurrence"),
        ("sum fibonacci -m 1", "-n"),
        ("sum fibonacci -m 1 -n -1", "n must be 0 or more"),
        ("sum fibonacci -m 1 -n 5 --mod 0", "modulus must be 1 or more"),
        ("sum fibonacci -m 1 -n inf", "diverges"),
        ("sum fibonacci -m 1 -n inf --weight 1/2 --mod 7", "no modulus"),
        ("sum fibonacci -m 1 -n 1e17", "limit of 10,000,000; ask for a residue with --mod"),
        ("form fibonacci -m 5001", "limit of 5,000"),
        ("form fibonacci -m 1 --power 51", "limit of 50"),
        ("form fibonacci -m 1 --step -10001", "limit of 10,000"),
        ("form fibonacci -m 1 --shift 100001", "limit of 100,000"),
        ("form fibonacci -m 1 --weight 1e100", "limit of 100 digits"),
        ("form tetranacci -m 1 --power 20", "limit of 200"),
        ("form fibonacci -m 5000 --step 5000", "past the limit"),
        (f"form --recurrence {'1,' * 50}1 --initial {'1,' * 50}1 -m 1", "limit of 50"),
    ],
    ids=lambda value: value[:50],
)
def test_bad_input_gets_one_line_and_status_2(cli, arguments, cause):
    status, out, err = cli(*shlex.split(arguments))
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert cause in err


@pytest.mark.parametrize("arguments", ["form fibonacci -m 3", "sum fibonacci -m 3 -n 4"])
def test_no_heavy_library_is_imported(arguments):
    command = [sys.executable, "-X", "importtime", *LEDIN[1:], *arguments.split()]
    report = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    imported = {line.split("|")[-1].strip().split(".")[0] for line in report.splitlines()}
    assert "flint" in imported
    assert not imported & {"pandas", "pyarrow", "mkdocs", "numpy", "jinja2", "sympy"}
