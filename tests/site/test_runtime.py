"""`ledin build --solver`, with stand-ins for npm. Nothing here reaches the network."""

import os
import shutil
from dataclasses import astuple

import pytest

from ledin.site.runtime.fetch import fetch_archives
from support import DATA
from support.commands import run


def build(tmp_path, npm, *options):
    """The stand-in notes that it was called."""
    programs = tmp_path / "bin"
    programs.mkdir(exist_ok=True)
    for name in ("npm", "node"):
        (programs / name).write_text(f"#!/bin/sh\ntouch '{tmp_path}/called'\n{npm}\n")
        (programs / name).chmod(0o755)
    settings = {"PATH": f"{programs}{os.pathsep}{os.environ['PATH']}", "LEDIN_CACHE": str(tmp_path / "cache")}
    return run(
        "build", "--catalog", DATA / "small.toml", *options, env=os.environ | settings | {"PIP_NO_INDEX": "1"}
    )


@pytest.mark.parametrize(
    ("npm", "cause"),
    [("echo 'npm error offline' >&2; exit 1", "npm error offline"), ("echo x > pyodide.tgz", "pinned hash")],
)
def test_a_failed_download_is_a_warning(tmp_path, npm, cause):
    done = build(tmp_path, npm, "--solver")
    assert "warning: the site is built without its solver" in done.stderr
    assert cause in done.stderr
    assert "built without its solver" in (tmp_path / "site" / "solve" / "index.html").read_text(
        encoding="utf-8"
    )
    assert not list((tmp_path / "cache").iterdir())


def test_a_damaged_package_in_the_cache_is_not_used(tmp_path, solver_build):
    (tmp_path / "cache").mkdir()
    archives = fetch_archives()
    for archive in (*astuple(archives), archives.package.with_suffix(".sha256")):
        shutil.copy(archive, tmp_path / "cache")
    damaged = bytearray(archives.package.read_bytes())
    damaged[5000] ^= 1
    (tmp_path / "cache" / archives.package.name).write_bytes(damaged)
    assert "will take longer to start" in build(tmp_path, "exit 1", "--solver").stderr


def test_nothing_is_fetched_without_the_flag_or_with_a_warm_cache(tmp_path, solver_build):
    build(tmp_path, "exit 1")
    assert not (tmp_path / "site" / "solve" / "runtime").exists()
    (tmp_path / "cache").mkdir(exist_ok=True)
    for archive in filter(None, astuple(fetch_archives())):
        shutil.copy(archive, tmp_path / "cache")
    shutil.copy(archive.with_suffix(".sha256"), tmp_path / "cache")
    assert "warning" not in build(tmp_path, "exit 1", "--solver").stderr
    assert not (tmp_path / "called").exists()
    (runtime,) = (tmp_path / "site" / "solve" / "runtime").iterdir()
    assert (solver_build / "site" / "solve" / "runtime" / runtime.name).is_dir()  # whatever the catalog
    listed = [
        line.strip() for line in (runtime / "NOTICE.txt").read_text().splitlines() if "licences/" in line
    ]
    assert {"licences/python.txt", "licences/mpl-2.0.txt", "licences/ledin-tables.txt"} < set(listed)
    assert all((runtime / name).is_file() for name in listed)
