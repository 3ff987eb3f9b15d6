"""Lean on stored rows, and its marks on the site."""

import os
import re
import sys
import zipfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext

import pytest

from ledin.errors import BuildError
from ledin.lean.kernel import Kernel, Part, outcomes
from ledin.lean.stored import check_tables
from ledin.work.tasks import Runner
from support.commands import run

CATALOG = """
[tables]
max_m = 3
constants_max_m = 5
shifts = "-1..0"
variants_max_m = 1
general_max_m = 2

[[variant]]
weight = "-1/2"
step = 2
power = 2

[[sequence]]
id = "fibonacci"
name = "Fibonacci -/ #exit"
symbol = "F"
horadam = { a = 0, b = 1, p = 1, q = -1 }

[[identity]]
id = "squares"
sum = "sum(k=1..n) F(k)^2"

[[identity]]
id = "series"
sum = "sum(k=1..inf) F(k)/2^k"

[[statement]]
id = "even"
text = "2 | F(3n)"
"""


@pytest.fixture
def stored(cli, tmp_path):
    (tmp_path / "catalog.toml").write_text(CATALOG)
    assert cli("compute", "--catalog", "catalog.toml", "--formats", "csv").status == 0
    return tmp_path / "data" / "tables"


def test_a_build_marks_just_what_lean_accepted(cli, stored, lean, tmp_path, monkeypatch):
    monkeypatch.setattr("ledin.lean.kernel.kernel", lambda: nullcontext(lean))
    done = cli("build", "--catalog", "catalog.toml", "--lean")
    for line in ("polynomials: 10 of 10", "constants: 8 of 10", "general: 15 of 15", "statements: 1 of 1"):
        assert line in done.err
    assert "identities: 1 of 2; not checked: 1 of the kind listed" in done.err

    def marked(address):
        page = (tmp_path / "site" / address / "index.html").read_text(encoding="utf-8")
        return re.findall(r'<(?:section|tr) class="formula" id="([^"]+)"[^>]* data-lean=', page)

    assert marked("identities/listed") == ["squares"]
    assert marked("sequences/fibonacci/facts") == ["even"]
    assert marked("ledin") == ["m0", "m1", "m2", "m3"]
    assert marked("sequences/fibonacci") == ["p0", "p1", "p2", "p3", *marked("ledin")]
    assert "recursion.lean" in zipfile.ZipFile(tmp_path / "site/downloads/lean.zip").namelist()
    copied = (tmp_path / "site/lean/ledin/m3.lean").read_text(encoding="utf-8")
    assert outcomes([Part(copied, "sum1.claim")], tmp_path / "Row.lean", lean.lemmas) == ["accepted"]


def test_lean_rejects_a_changed_digit_in_each_table(stored, lean, tmp_path):
    for table, old, new in (
        ("polynomials", "1,-1,3,1,15/1", "1,-1,3,1,16/1"),
        ("variants", r"(,1,constant,0,)-?\d+/", r"\g<1>1/"),
        ("general", "2,P2,1,2\\*q - 2", "2,P2,1,2*q - 3"),
        ("general", r"(1,P2,0,[^,]*,.*)\^2", r"\1^3"),
    ):
        path = stored / f"{table}.csv"
        path.write_text(re.sub(old, new, path.read_text()))
    with ThreadPoolExecutor(2) as pool, pytest.raises(BuildError) as error:
        check_tables(stored, Runner(pool, tmp_path), lean)
    for row in ("polynomials (1, -1, 3)", "variants (fibonacci, -1/2", "general (2)", "general (1)"):
        assert f"Lean rejected the row {row}" in str(error.value)
    assert "polynomials (1, -1, 2)" not in str(error.value)


def fake_lean(folder, script):
    (folder / "lean").write_text(f"#!{sys.executable}\n{script}\n")
    (folder / "lean").chmod(0o755)
    return {"PATH": str(folder)}


@pytest.mark.parametrize("script", ["", "import os; os.abort()", "print('{')"])
def test_silence_or_a_crash_checks_nothing(stored, tmp_path, monkeypatch, script):
    monkeypatch.setenv("PATH", fake_lean(tmp_path, script)["PATH"])
    with ThreadPoolExecutor(2) as pool:
        checked = check_tables(stored, Runner(pool, tmp_path), Kernel("", tmp_path))
    assert (checked.accepted, checked.is_complete) == ([], False)


@pytest.mark.parametrize("command", [("build",), ("verify", ".")])
def test_a_missing_or_unfit_lean_is_told_before_any_work(tmp_path, command):
    assert "micromamba" in run(*command, "--lean", status=2, env=os.environ | {"PATH": str(tmp_path)}).stderr
    settings = os.environ | fake_lean(tmp_path, "print('Lean (version 3)')")
    assert "cannot compile" in run(*command, "--lean", status=2, env=settings).stderr
    assert [path.name for path in tmp_path.iterdir()] == ["lean"]
