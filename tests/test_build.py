"""Rebuilds: the same bytes every time, and the last good result after any failure."""

import os
import re
import shutil
import signal
import subprocess
import sys
from functools import partial
from pathlib import Path

import psutil
import pytest

from support import DATA, ROOT
from support.commands import LEDIN, contents, run

SMALL = (DATA / "small.toml").read_text(encoding="utf-8")
SHORTER = SMALL[: SMALL.index('[[sequence]]\nid = "thirds"')]
ADDRESS = ("--site-url", "https://example.org/")
posix = pytest.mark.skipif(sys.platform != "linux", reason="needs the process controls of Linux")


def published(out):
    return contents(out / "data" / "tables"), contents(out / "site")


def command(text, out, name="catalog.toml"):
    Path(name).write_text(text, encoding="utf-8")
    return ["build", "--catalog", Path(name).resolve(), "--out", out, *ADDRESS]


@pytest.fixture
def out(small_build, tmp_path):
    """A folder with a good build of SMALL."""
    return shutil.copytree(small_build, tmp_path / "out")


@pytest.fixture(scope="module")
def shorter(tmp_path_factory):
    """What a clean build of SHORTER publishes."""
    folder = tmp_path_factory.mktemp("shorter")
    run(*command(SHORTER, folder, folder / "catalog.toml"))
    return published(folder)


@pytest.fixture
def edited(tmp_path):
    """Changes a file in a copy of the product, and gives the environment that runs that copy."""
    copy = tmp_path / "copy"
    for name in ("pipeline", "templates", "site_src"):
        shutil.copytree(ROOT / name, copy / name)
    (copy / "data").mkdir()
    for name in ("mkdocs.yml", "data/oeis.toml", "data/LICENSE", "LICENSE"):
        shutil.copy(ROOT / name, copy / name)

    def edit(name, old, new):
        text = (copy / name).read_text(encoding="utf-8")
        assert old in text
        (copy / name).write_text(text.replace(old, new), encoding="utf-8")
        return {**os.environ, "PYTHONPATH": str(copy / "pipeline")}

    return edit


@posix
def test_bytes_do_not_depend_on_folder_day_zone_locale_or_cores(small_build, tmp_path):
    out = tmp_path / "ánother [place]"
    elsewhere = {
        "TZ": "Pacific/Kiritimati",
        "LC_ALL": "C",
        "PYTHONHASHSEED": "7",
        "SOURCE_DATE_EPOCH": "86400",
    }
    one_core = {min(os.sched_getaffinity(0))}
    run(
        *command(SMALL, out), env=os.environ | elsewhere, preexec_fn=lambda: os.sched_setaffinity(0, one_core)
    )
    assert published(out) == published(small_build)
    assert b"lastmod" not in (out / "site" / "sitemap.xml").read_bytes()
    assert (out / "site" / "sitemap.xml.gz").read_bytes()[
        3:10
    ] == b"\0\0\0\0\0\2\xff"  # no name, time or system


def test_unchanged_rebuild_touches_nothing(out):
    before = (out / "site" / "index.html").stat().st_mtime_ns
    assert "Nothing has changed" in run(*command(SMALL + "# a comment\n", out)).stderr
    assert (out / "site" / "index.html").stat().st_mtime_ns == before


def test_changed_catalog_gives_the_bytes_of_a_clean_build(out, shorter, small_build):
    run(*command(SHORTER, out))
    assert published(out) == shorter
    assert not any(b"thirds" in content for content in contents(out).values())
    run(*command(SMALL, out))
    assert published(out) == published(small_build)


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("templates/sequence.md", "## Constants", "## The constants"),
        ("site_src/assets/css/theme.css", "#1f3550", "#123456"),
        ("site_src/assets/js/dom.js", "export", "/* edited */ export"),
        ("site_src/pages/method.md", "The prover adds up", "The prover sums"),
        ("site_src/recipes/periods.py", "import", "import "),
        ("templates/archive_readme.txt", "Cite as:", "Please cite as:"),
        ("data/LICENSE", "CC0", "CC-0"),
        ("mkdocs.yml", "Switch to dark mode", "Lights out"),
        ("data/oeis.toml", "A014286", "A999999"),
        ("pipeline/ledin/release.py", 'VERSION = "', 'VERSION = "9'),
        ("pipeline/ledin/site/pages/formulas.py", "MAX_M = 20", "MAX_M = 2"),
        ("pipeline/ledin/tables/inventory.py", "_TERMS_AFTER_INITIAL = 12", "_TERMS_AFTER_INITIAL = 3"),
    ],
)
def test_changed_product_gives_the_bytes_of_a_clean_build(out, small_build, tmp_path, edited, name, old, new):
    environment = edited(name, old, new)
    for folder in (out, tmp_path / "clean"):
        run(*command(SMALL, folder), env=environment)
    assert published(out) == published(tmp_path / "clean") != published(small_build)


def cache_entries(out):
    return {path.name for path in (out / ".ledin" / "cache").iterdir()}


def test_an_edit_of_a_style_sheet_is_only_copied(out, edited):
    environment = edited("site_src/assets/css/theme.css", "#1f3550", "#654321")
    run(*command(SMALL, out), env=environment)
    before = cache_entries(out)
    edited("site_src/assets/css/theme.css", "#654321", "#123456")
    assert "Proving" not in run(*command(SMALL, out), env=environment).stderr
    assert cache_entries(out) == before
    assert b"#123456" in (out / "site/assets/css/theme.css").read_bytes()


def test_an_edit_of_an_own_page_runs_only_the_generator(out, tmp_path):
    Path("pages").mkdir()
    Path("pages/about.md").write_text("# About\n\nOne line.\n")
    run(*command(SMALL, out))
    before = cache_entries(out)
    Path("pages/about.md").write_text("# About\n\nAnother line.\n")
    assert "Proving" not in run(*command(SMALL, out)).stderr
    assert len(cache_entries(out) - before) == 1
    run(*command(SMALL, tmp_path / "clean"))
    assert published(out) == published(tmp_path / "clean")
    assert b"Another line" in (out / "site/about/index.html").read_bytes()


def test_tables_that_were_only_computed_are_proven_by_the_next_build(tmp_path):
    arguments = command(SHORTER, tmp_path / "out")
    run("compute", *arguments[1 : -len(ADDRESS)])
    assert "Proving polynomials.csv" in run(*arguments).stderr


@posix
@pytest.mark.parametrize("name", ["build", "compute"])
def test_an_edit_of_the_catalog_stops_a_running_command(out, small_build, name):
    arguments = command(SHORTER, out)[1 : -len(ADDRESS)]
    shutil.rmtree(out / ".ledin" / "cache")
    with subprocess.Popen([*LEDIN, name, *arguments], stderr=subprocess.PIPE, text=True) as running:
        next(line for line in running.stderr if line.startswith("Computing"))
        psutil.Process(running.pid).suspend()
        Path("catalog.toml").write_text(SMALL, encoding="utf-8")
        psutil.Process(running.pid).resume()
        assert "catalog.toml was changed during the build" in running.stderr.read()
    assert (running.returncode, published(out)) == (1, published(small_build))


@posix
def test_an_edit_during_a_build_is_never_recorded(out, shorter, edited):
    environment = edited("templates/sequence.md", "## Constants", "## Constants")
    shutil.rmtree(out / ".ledin" / "cache")
    with subprocess.Popen(
        [*LEDIN, *command(SHORTER, out)], stderr=subprocess.PIPE, text=True, env=environment
    ) as build:
        next(line for line in build.stderr if line.startswith("Computing"))
        edited("templates/sequence.md", "## Constants", "## Passing")
        assert "was changed during the build" in build.stderr.read()
    edited("templates/sequence.md", "## Passing", "## Constants")
    run(*command(SHORTER, out), env=environment)
    assert b"Passing" not in (out / "site/sequences/fibonacci/index.html").read_bytes()


@posix
def test_stray_files_among_the_sources_do_no_harm(tmp_path, edited):
    environment = edited("mkdocs.yml", "logo: assets/logo.svg", "logo: assets/logo.png")
    sources = tmp_path / "copy" / "site_src"
    for name in ("assets/logo.png", "recipes/.DS_Store", "recipes/.periods.py.swp"):
        (sources / name).write_bytes(b"\x89\xff")
    (sources / "assets" / ".#logo.svg").symlink_to("nowhere")
    run(*command(SHORTER, tmp_path / "out"), env=environment)
    assert (tmp_path / "out/site/assets/logo.png").read_bytes() == b"\x89\xff"


@posix
def test_ctrl_c_during_rendering_gives_no_traceback(tmp_path):
    options = {"stderr": subprocess.PIPE, "text": True, "start_new_session": True}
    restore = partial(signal.signal, signal.SIGINT, signal.default_int_handler)
    with subprocess.Popen(
        [*LEDIN, *command(SMALL, tmp_path / "out")], preexec_fn=restore, **options
    ) as build:
        next(line for line in build.stderr if line.startswith("Rendering"))
        os.killpg(build.pid, signal.SIGINT)
        assert "Traceback" not in build.stderr.read()
    assert build.returncode == 130


def test_a_build_without_lean_keeps_what_lean_checked(out):
    (kept := out / ".ledin" / "cache" / "lean01234567-89").mkdir()
    run(*command(SHORTER, out))
    assert kept.is_dir()


def test_a_file_for_a_program_is_utf8_in_any_locale():
    shown = run(
        "check", "F(10) = 55", "--format", "lean", env=os.environ | {"PYTHONIOENCODING": "cp1252"}
    ).stdout
    assert "∀" in shown


def test_damaged_output_and_cache_are_made_again(out, small_build):
    for path in (out / "site" / "index.html", *out.glob(".ledin/cache/*/*.csv")):
        path.write_text("1/1\n")
    (out / "data" / "tables" / "constants.csv").unlink()
    run(*command(SMALL, out))
    assert published(out) == published(small_build)


def test_failed_proof_publishes_nothing(out, small_build, edited, shorter):
    wrong = edited(
        "pipeline/ledin/tables/write/compute_rows.py",
        "{r},{as_ratio(value)}",
        "{r},{as_ratio(value + (m == 25))}",
    )
    assert "m=25, r=0): the proof fails" in run(*command(SHORTER, out), env=wrong, status=1).stderr
    assert published(out) == published(small_build)
    run(*command(SHORTER, out))
    assert published(out) == shorter


def test_compute_proves_what_it_expands(edited, tmp_path):
    wrong = edited("pipeline/ledin/sums/series.py", "yield values", "yield [*values[:-1], values[-1] + 1]")
    assert "the proof failed" in run("compute", "--catalog", DATA / "small.toml", env=wrong, status=1).stderr
    assert not (tmp_path / "data" / "tables").exists()


@posix
@pytest.mark.parametrize("stage", ["Computing", "Rendering", "Proved"])
def test_killed_build_leaves_the_last_good_one(out, small_build, shorter, stage):
    with subprocess.Popen([*LEDIN, *command(SHORTER, out)], stderr=subprocess.PIPE, text=True) as build:
        next(line for line in build.stderr if line.startswith(stage))
        children = psutil.Process(build.pid).children()
        build.kill()
    assert published(out) == published(small_build)
    run(*command(SHORTER, out))
    assert published(out) == shorter
    assert not [child for child in psutil.wait_procs(children, timeout=30)[1] if child.status() != "zombie"]


def test_replacement_cut_between_its_two_steps_is_undone(out, small_build):
    """On a system that cannot swap two folders at once."""
    (out / "site").rename(out / ".ledin" / "previous-site")
    assert "Nothing has changed" in run(*command(SMALL, out)).stderr
    assert published(out) == published(small_build)


@posix
@pytest.mark.parametrize("room", [2_000, 12_000, 150_000])
def test_build_that_runs_out_of_room_leaves_the_last_good_one(out, small_build, shorter, room):
    """A limit on the size of files fails writes as a full disk does: of tables, of pages, of the theme."""
    import resource

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

    assert "error: " in run(*command(SHORTER, out), preexec_fn=limit, status=1).stderr
    assert published(out) == published(small_build)
    run(*command(SHORTER, out))
    assert published(out) == shorter


def test_second_build_waits_for_the_first(tmp_path, shorter):
    out = tmp_path / "out"
    with subprocess.Popen(
        [*LEDIN, *command(SMALL, out, "a.toml")], stderr=subprocess.PIPE, text=True
    ) as first:
        assert first.stderr.readline().startswith("Computing")
        psutil.Process(first.pid).suspend()
        with subprocess.Popen([*LEDIN, *command(SHORTER, out)], stderr=subprocess.PIPE, text=True) as second:
            said = second.stderr.readline()
            psutil.Process(first.pid).resume()
            first.communicate(), second.communicate()
    assert said.startswith("Waiting for another build")
    assert (first.returncode, second.returncode, published(out)) == (0, 0, shorter)


@pytest.mark.parametrize("name", ["site/notes.txt", "data/tables/mine.csv", "site/sequences/.hidden"])
@pytest.mark.parametrize("built", [True, False])
def test_file_that_is_not_ours_is_never_deleted(cli, out, tmp_path, name, built):
    folder = out if built else tmp_path / "new"
    (folder / name).parent.mkdir(parents=True, exist_ok=True)
    (folder / name).write_text("mine")
    before = published(folder)
    status, _, err = cli(*command(SHORTER, folder))
    assert (status, published(folder)) == (2, before)
    assert f"did not write {name.removeprefix('site/').removeprefix('data/tables/')}" in err


def test_compute_writes_only_the_formats_asked_for(cli, tmp_path):
    for wanted, other in (("csv", "parquet"), ("parquet", "csv")):
        assert cli("compute", "--catalog", DATA / "small.toml", "--formats", wanted).status == 0
        folder = tmp_path / "data" / "tables"
        assert (len(list(folder.glob(f"*.{wanted}"))), list(folder.glob(f"*.{other}"))) == (8, [])
    assert not (tmp_path / "site").exists()


def test_what_a_desktop_leaves_behind_blocks_nothing(out, shorter):
    for name in (
        ".DS_Store",
        "Thumbs.db",
        "desktop.ini",
        "._index.html",
        ".~lock.constants.csv#",
        "~$a.xlsx",
    ):
        for folder in ("site", "site/downloads", "data/tables", *out.glob(".ledin/cache/*")):
            (out / folder / name).touch()
    assert "Nothing has changed" in run(*command(SMALL, out)).stderr
    run(*command(SHORTER, out))
    assert published(out) == shorter


def test_static_files_are_published_and_may_not_clash(out):
    (out / "site" / "CNAME").write_text("example.org")
    assert "static/ beside the catalog" in run(*command(SMALL, out), status=2).stderr
    Path("static/.well-known").mkdir(parents=True)
    (out / "site" / "CNAME").rename("static/CNAME")
    Path("static/.well-known/notes.md").write_text("# Mine")
    run(*command(SMALL, out))
    before = published(out)
    assert (before[1]["CNAME"], before[1][".well-known/notes.md"]) == (b"example.org", b"# Mine")
    for name in ("404.HTML", "sequences"):
        Path("static", name).write_text("mine")
        assert f"{name} clashes" in run(*command(SMALL, out), status=2).stderr
        Path("static", name).unlink()
    assert published(out) == before


def test_bare_mkdocs_gives_the_same_pages(small_build, tmp_path):
    settings = {"LEDIN_PAGES": str(small_build / ".ledin" / "pages"), "LEDIN_SITE_URL": ADDRESS[1]}
    bare = [sys.executable, "-m", "mkdocs", "build", "--strict", "--site-dir", tmp_path / "bare"]
    subprocess.run(bare, cwd=ROOT, env=os.environ | settings, check=True)
    # Only our build takes the sections without rows out of the navigation.
    passed_over = rb'(?s)<nav class="md-tabs".*?<article|<link rel="(prev|next)".*?>|\s|<!--(hold|end)-->'
    theirs, ours = (
        {name: re.sub(passed_over, b"", text) for name, text in contents(site).items()}
        for site in (tmp_path / "bare", small_build / "site")
    )
    assert b"<math>" in theirs["sequences/fibonacci/index.html"]
    assert {name for name in ours if ours[name] != theirs.get(name)} == {
        ".ledin-seal.json",
        next(name for name in ours if "workers/search." in name and name.endswith(".js")),
        "search/search_index.json",
        "sitemap.xml",
        "sitemap.xml.gz",
    }
