"""Running `ledin`, and outside programs."""

import os
import shutil
import subprocess
import sys

import pytest

LEDIN = [sys.executable, "-m", "ledin"]


def run(*arguments, status=0, **options):
    """`ledin` as a process of its own. No failure may show a traceback."""
    done = subprocess.run([*LEDIN, *map(str, arguments)], capture_output=True, encoding="utf-8", **options)
    assert done.returncode == status, done.stderr
    assert "Traceback" not in done.stderr
    return done


def program(*names):
    """The path of the first that is installed. Without one the test skips, but fails in CI."""
    if path := next(filter(None, map(shutil.which, names)), None):
        return path
    missing(f"{names[0]} is not installed")


def missing(what):
    (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(what)


def gp(script, folder=None):
    done = subprocess.run(
        [program("gp"), "-q", "-f"], input=script, cwd=folder, capture_output=True, text=True
    )
    assert not done.returncode
    assert all("Warning" in line for line in done.stderr.splitlines()), done.stderr
    return done.stdout.splitlines()


def contents(folder):
    """Every file below a folder, with its bytes."""
    return {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*") if path.is_file()}
