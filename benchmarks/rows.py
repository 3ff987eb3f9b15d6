"""Each benchmark runs both sides in turn, and stops unless they give the same numbers."""

import csv
import filecmp
import io
import re
import shutil
import subprocess
import sys
import tarfile
from collections import defaultdict
from collections.abc import Iterator
from itertools import zip_longest
from pathlib import Path

from benchmarks.measure import Comparison, Run, measure

ROOT = Path(__file__).resolve().parents[1]
PEERS = ROOT / "benchmarks" / "peers"
LEDIN = Path(sys.executable).with_name("ledin")
RELEASE = "7927f93"
GP = ("gp", "-q", "-f", "-s", "2G")
MAXIMA = ("maxima", "--very-quiet", "--batch-string")

_ENTRY = '[[sequence]]\nid = "{}"\nhoradam = {{ a = {}, b = 1, p = {}, q = {} }}\n'.format
_WRITE_ONLY = """import sys
with open("bytes", "wb") as file:
    for _ in range(int(sys.argv[1]) >> 20):
        file.write(b"7" * (1 << 20))
"""


def table(folder: Path, runs: int) -> Iterator[Comparison]:
    (folder / "catalog.toml").write_text("[tables]\nmax_m = 1000\n" + _ENTRY("fibonacci", 0, 1, -1))
    written, ours, theirs, writing = folder / "data" / "tables" / "polynomials.csv", [], [], []
    for _ in range(runs):
        ours.append(measure([LEDIN, "compute", "--formats", "csv", "--catalog", "catalog.toml"], folder))
        theirs.append(measure([*GP, PEERS / "table.gp"], folder))
        with written.open() as left, (folder / "table.csv").open() as right:
            next(left)
            lines = (line.removeprefix("1,-1,").replace("/1", "") for line in left)
            require(all(a == b for a, b in zip_longest(lines, right)), "the table")
        size = written.stat().st_size
        (folder / "table.csv").unlink()
        shutil.rmtree(folder / "data")
        writing.append(measure([sys.executable, "-c", _WRITE_ONLY, str(size)], folder))
        (folder / "bytes").unlink()
    work = f"Fibonacci table, m ≤ 1000 ({size / 1e9:.1f} GB)"
    yield Comparison(work, ours, "PARI/GP", theirs)
    yield Comparison(work, ours, "writing as many bytes", writing)


def form(folder: Path, runs: int) -> Iterator[Comparison]:
    ours, theirs = [], []
    for _ in range(runs):
        theirs.append(measure([*MAXIMA, f'batchload("{PEERS / "form.mac"}")$'], folder))
        ours += [measure([LEDIN, "form", "fibonacci", "-m", "100"], folder) for _ in range(3)]
    forms = (
        ours[0].output.split(" = ")[1].replace("F(", "fib("),
        (folder / "form.txt").read_text().strip("\n;"),
    )
    (folder / "compare.mac").write_text(
        f"difference: ({forms[0]}) - ({forms[1]})$\n"
        "exact(j) := expand(subst((1 + sqrt(5))/2, %phi, ev(difference, n = j)))$\n"
        'print("differences", makelist(exact(j), j, 1, 9))$'
    )
    printed = subprocess.check_output([*MAXIMA, 'batchload("compare.mac")$'], cwd=folder, text=True)
    require("differences[0,0,0,0,0,0,0,0,0]" in re.sub(r"\s", "", printed), "the form")
    yield Comparison("`ledin form fibonacci -m 100`", ours, "Maxima's `simplify_sum`", theirs)


def constants(folder: Path, runs: int) -> Iterator[Comparison]:
    script = "import ledin\nfor C in ledin.constants('fibonacci', 3000): print(f'{C.numerator:x}')"
    ours, theirs = [], []
    for _ in range(runs):
        ours.append(measure([sys.executable, "-c", script], folder))
        theirs.append(measure([*GP, PEERS / "constants.gp"], folder))
        require(ours[-1].output == theirs[-1].output, "the constants")
    yield Comparison("C(m) for m ≤ 3000, in Python", ours, "PARI/GP", theirs)


def build(folder: Path, runs: int) -> Iterator[Comparison]:
    """This checkout and the last release, each with its own default catalog."""
    old = release(folder)
    released = (old / "data" / "catalog.toml").read_text(encoding="utf-8")
    default = (ROOT / "data" / "catalog.toml").read_text(encoding="utf-8")
    (folder / "released.toml").write_text(released, encoding="utf-8")
    (folder / "default.toml").write_text(default, encoding="utf-8")
    (folder / "longer.toml").write_text(default + _ENTRY("added", 3, 7, -2), encoding="utf-8")
    times: dict[tuple[Path, str], list[Run]] = defaultdict(list)

    def ledin(code: Path, step: str, catalog: str) -> None:
        command, settings = ledin_of(code)
        arguments = ["build", "--catalog", catalog, "--out", f"out/{code.name}"]
        times[code, step].append(measure([*command, *arguments], folder, settings))

    for _ in range(runs):
        ledin(ROOT, "clean", "default.toml")
        ledin(old, "clean", "released.toml")
        ours, theirs = (folder / "out" / code.name / "data" / "tables" for code in (ROOT, old))
        require(all(_same_table(ours / path.name, path) for path in theirs.glob("*.csv")), "tables")
        ledin(ROOT, "same", "default.toml")
        ledin(ROOT, "added", "longer.toml")
        shutil.rmtree(folder / "out")
    clean = times[ROOT, "clean"]
    yield Comparison("Default catalog, from nothing", clean, f"commit {RELEASE}", times[old, "clean"])
    yield Comparison("The same, one sequence added", times[ROOT, "added"], "from nothing", clean)
    yield Comparison("The same, nothing changed", times[ROOT, "same"], "from nothing", clean)


def edits(folder: Path, runs: int) -> Iterator[Comparison]:
    """The default catalog after an edit of a style sheet and of a page, in a copy of this checkout."""
    copy = folder / "copy"
    for name in ("pipeline", "templates", "site_src"):
        shutil.copytree(ROOT / name, copy / name)
    (copy / "data" / "pages").mkdir(parents=True)
    for name in ("mkdocs.yml", "LICENSE", "data/catalog.toml", "data/oeis.toml", "data/LICENSE"):
        shutil.copy(ROOT / name, copy / name)
    page = copy / "data" / "pages" / "about.md"
    page.write_text("# About\n", encoding="utf-8")
    changes = {
        "a style sheet": (copy / "site_src" / "assets" / "css" / "theme.css", "/* A comment. */\n"),
        "a page in `pages/`": (page, "\nOne more line.\n"),
    }
    command, settings = ledin_of(copy)
    command += ["build", "--catalog", "copy/data/catalog.toml", "--out", "out"]
    clean = []
    times: dict[str, list[Run]] = defaultdict(list)
    for _ in range(runs):
        clean.append(measure(command, folder, settings))
        for name, (path, line) in changes.items():
            with path.open("a", encoding="utf-8") as file:
                file.write(line)
            times[name].append(measure(command, folder, settings))
        shutil.rmtree(folder / "out")
    for name, measured in times.items():
        yield Comparison(f"Default catalog, after an edit of {name}", measured, "from nothing", clean)


def _same_table(ours: Path, theirs: Path) -> bool:
    """Identities and statements may be more, or written in another way, so their ids are looked for."""
    if ours.stem not in ("identities", "statements"):
        return filecmp.cmp(ours, theirs, shallow=False)
    with ours.open(encoding="utf-8") as left, theirs.open(encoding="utf-8") as right:
        return {row[0] for row in csv.reader(left)} >= {row[0] for row in csv.reader(right)}


def ledin_of(code: Path) -> tuple[list[str], dict[str, str]]:
    """The command and the environment that run the `ledin` of this checkout."""
    return [sys.executable, "-m", "ledin"], {"PYTHONPATH": str(code / "pipeline")}


def release(folder: Path) -> Path:
    archive = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder / "release", filter="data")
    return folder / "release"


def growth(folder: Path, runs: int) -> Iterator[Comparison]:
    """The default catalog's ranges and variants, without its grid. Each sequence has a family of its own."""
    default = (ROOT / "data" / "catalog.toml").read_text(encoding="utf-8")
    settings = (
        default[: default.index("[grid]")] + default[default.index("[[variant]]") : default.index("[[seq")]
    )
    families = [(p, q) for q in (-1, -2, -3, 1, 2) for p in range(1, 11)]
    times: dict[int, list[Run]] = {5: [], 50: []}
    for _ in range(runs):
        for count, measured in times.items():
            entries = (_ENTRY(f"s{i}", 0, *pq) for i, pq in enumerate(families[:: 11 if count == 5 else 1]))
            (folder / "catalog.toml").write_text(settings + "".join(entries), encoding="utf-8")
            measured.append(measure([LEDIN, "build", "--catalog", "catalog.toml", "--out", "out"], folder))
            shutil.rmtree(folder / "out")
    yield Comparison("Build of 50 sequences", times[50], "the build of 5", times[5])


def require(same: bool, what: str) -> None:
    if not same:
        raise SystemExit(f"The two sides disagree on {what}")
