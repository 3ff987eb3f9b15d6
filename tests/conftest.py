import gc
import os
import shutil
from collections import namedtuple

import pytest
from filelock import FileLock

from ledin.cli import main
from ledin.garbage import OBJECTS_BETWEEN_COLLECTIONS
from support import BASE, DATA
from support.commands import missing, run

collect_ignore = ["support/fuzz.py"]  # it needs atheris, which no test does

gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)  # as in a build, since many tests call the prover directly

Result = namedtuple("Result", "status out err")


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("LEDIN_SITE_URL", raising=False)


@pytest.fixture
def cli(capsys):
    """`ledin` within this process, which is quicker than `run`."""

    def call(*arguments):
        try:
            main([str(argument) for argument in arguments])
            status = 0
        except SystemExit as stop:
            status = stop.code
        return Result(status, *capsys.readouterr())

    return call


@pytest.fixture(scope="session")
def shared_folder(tmp_path_factory):
    """One for all the processes that run tests."""
    return _shared(tmp_path_factory)


def _shared(factory):
    return factory.getbasetemp().parent if "PYTEST_XDIST_WORKER" in os.environ else factory.getbasetemp()


def _built(factory, name, *arguments):
    """Once for all the processes that run tests."""
    out = _shared(factory) / f"{name}-build"
    with FileLock(out.with_suffix(".lock")):
        if not (out / "site").exists():
            out.mkdir(exist_ok=True)
            run("build", *arguments, cwd=out)
    return out


@pytest.fixture(scope="session")
def default_build(tmp_path_factory):
    """The real catalog, built once. Tests must not change it, nor the two below."""
    return _built(tmp_path_factory, "default", "--site-url", BASE, "--solver")


@pytest.fixture(scope="session")
def small_build(tmp_path_factory):
    return _built(
        tmp_path_factory, "small", "--catalog", DATA / "small.toml", "--site-url", "https://example.org/"
    )


@pytest.fixture(scope="session")
def hostile_build(tmp_path_factory):
    return _built(tmp_path_factory, "hostile", "--catalog", DATA / "hostile.toml")


@pytest.fixture(scope="session")
def solver_build(default_build):
    """Where the runtime could not be fetched, its tests skip, but fail in CI."""
    if not (default_build / "site" / "solve" / "runtime").is_dir():
        missing("the runtime of solve/ could not be fetched")
    return default_build


@pytest.fixture(scope="session")
def default_tables(default_build):
    return default_build / "data" / "tables"


@pytest.fixture
def tables(small_build, tmp_path):
    """A copy of the small tables, free to be damaged."""
    return shutil.copytree(small_build / "data" / "tables", tmp_path / "tables")
