import os
import re
import shutil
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
        r"Tables: data.tables \(8 tables, [\d,]+ rows, .*\)\nSite: +site \(.*\)\n", done.stdout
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


def test_serve_shows_the_site_whatever_the_system_calls_a_script(small_build):
    script = "import mimetypes, ledin.cli; mimetypes.add_type('text/plain', '.js'); ledin.cli.main()"
    command = [sys.executable, "-c", script, "serve", "--out", small_build, "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            address = re.search(r"http://\S+", server.stdout.readline())[0]
            direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            assert b"Fibonacci numbers" in direct.open(address + "sequences/fibonacci/").read()
            assert direct.open(address + "assets/js/dom.js").headers["Content-Type"] == "text/javascript"
        finally:
            server.kill()


def test_init_writes_a_catalog_that_computes_and_never_overwrites(cli):
    assert cli("init", "--source", "git+https://example.org/ledin.git@v1").status == 0
    assert (
        "pip install git+https://example.org/ledin.git@v1" in Path(".github/workflows/pages.yml").read_text()
    )
    assert "python-flint==" in Path(".github/ledin-constraints.txt").read_text()
    assert cli("compute").status == cli("verify", "data/tables").status == 0
    Path("data/catalog.toml").write_text("mine")
    assert (cli("init").status, Path("data/catalog.toml").read_text()) == (2, "mine")


@pytest.mark.parametrize("folder", [ROOT, Path()], ids=["ours", "starter"])
def test_workflow_fits_the_schema_and_has_least_permissions(cli, folder):
    cli("init")
    path = folder / ".github" / "workflows" / "pages.yml"
    check_schema("vendor.github-workflows", path)
    workflow = yaml.safe_load(path.read_text())
    assert "steps.pages.outputs.base_url" in path.read_text()
    assert workflow["permissions"] == {"contents": "read"}
    assert {name: job.get("permissions") for name, job in workflow["jobs"].items()} == {
        "build": {"contents": "read", "pages": "read"},
        "deploy": {"pages": "write", "id-token": "write"},
    }


def check_schema(schema, path):
    command = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", schema, path]
    done = subprocess.run(command, capture_output=True, text=True)
    assert not done.returncode, done.stdout


def test_citation_file_fits_its_schema():
    check_schema("vendor.citation-file-format", ROOT / "CITATION.cff")


def test_characters_that_the_output_encoding_lacks_are_escaped():
    Path("c.toml").write_text(
        '[tables]\nmax_m = 1\n[[sequence]]\nid = "f"\nsymbol = "φ"\nhoradam = {a = 0, b = 1, p = 1, q = -1}',
        encoding="utf-8",
    )
    windows = {"env": os.environ | {"PYTHONIOENCODING": "cp1252"}}
    assert r"\u03c6(n + 1) - 1" in run("form", "f", "--catalog", "c.toml", **windows).stdout
    assert r"\u044f" in run("compute", "--catalog", "c.toml", "--out", "я", **windows).stdout


def test_site_too_large_for_github_pages_gets_a_warning(cli, small_build, monkeypatch):
    arguments = ("build", "--catalog", DATA / "small.toml", "--site-url", "https://example.org/")
    shutil.copytree(small_build, ".", dirs_exist_ok=True)
    assert "warning" not in cli(*arguments).err
    monkeypatch.setattr("ledin.cli.publishing._GITHUB_PAGES_BYTES", 10**6)
    assert "warning: the site is past the 1 GB" in cli(*arguments).err
