import os
import re
import subprocess
import sys
import urllib.request
from pathlib import Path

import pytest
import yaml

from support import DATA, ROOT
from support.commands import LEDIN, run


def test_build_says_what_it_wrote_in_plain_lines(tmp_path):
    done = run("build", "--catalog", DATA / "small.toml")
    assert re.fullmatch(
        r"Tables: data.tables \(7 tables, [\d,]+ rows, .*\)\nSite: +site \(.*\)\n", done.stdout
    )
    assert "Computing the tables\n" in done.stderr
    assert "%|" not in done.stderr


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_terminal_gets_a_progress_bar():
    import termios

    terminal, end = os.openpty()
    termios.tcsetwinsize(end, (24, 80))
    command = [*LEDIN, "compute", "--catalog", DATA / "small.toml"]
    subprocess.run(command, stderr=end, env=os.environ | {"CI": ""}, check=True)
    assert b"%|" in os.read(terminal, 10_000)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("build --catalog absent.toml", "absent.toml: cannot be read"),
        ("build --site-url example.org", "is not like"),
        ("compute --formats xml", "--formats takes"),
        ("serve", "run `ledin build` first"),
    ],
)
def test_bad_input_writes_nothing(cli, tmp_path, arguments, cause):
    status, _, err = cli(*arguments.split())
    assert (status, list(tmp_path.iterdir())) == (2, [])
    assert cause in err


def test_serve_shows_the_site(small_build):
    command = [*LEDIN, "serve", "--out", small_build, "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            address = re.search(r"http://\S+", server.stdout.readline())[0]
            direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            assert b"Fibonacci numbers" in direct.open(address + "sequences/fibonacci/").read()
        finally:
            server.kill()


def test_init_writes_a_catalog_that_computes_and_never_overwrites(cli):
    assert cli("init", "--source", "git+https://example.org/ledin.git@v1").status == 0
    assert (
        "pip install git+https://example.org/ledin.git@v1" in Path(".github/workflows/pages.yml").read_text()
    )
    assert cli("compute").status == cli("verify", "data/tables").status == 0
    Path("data/catalog.toml").write_text("mine")
    assert (cli("init").status, Path("data/catalog.toml").read_text()) == (2, "mine")


@pytest.mark.parametrize("folder", [ROOT, Path()], ids=["ours", "starter"])
def test_workflow_fits_the_schema_and_has_least_permissions(cli, folder):
    cli("init")
    path = folder / ".github" / "workflows" / "pages.yml"
    check_schema("vendor.github-workflows", path)
    workflow = yaml.safe_load(path.read_text())
    assert workflow["permissions"] == {"contents": "read"}
    assert {name: job.get("permissions") for name, job in workflow["jobs"].items()} == {
        "build": None,
        "deploy": {"pages": "write", "id-token": "write"},
    }


def check_schema(schema, path):
    command = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", schema, path]
    done = subprocess.run(command, capture_output=True, text=True)
    assert not done.returncode, done.stdout


def test_citation_file_fits_its_schema():
    check_schema("vendor.citation-file-format", ROOT / "CITATION.cff")
