"""`ledin table`, beside one `ledin form`, the last release and PARI/GP."""

import csv
import subprocess
import sys
from collections.abc import Iterator
from itertools import product, zip_longest
from pathlib import Path

from benchmarks.measure import Comparison, measure
from benchmarks.rows import GP, LEDIN, PEERS, RELEASE, ROOT, ledin_of, release, require

_FIVE = ("1,-1", "2,-1", "1,-2", "3,2", "1/2,-1/3")
_GRID = [f"{p},{q}" for p, q in product(range(-5, 6), repeat=2) if p and q]


def pairs(folder: Path, runs: int) -> Iterator[Comparison]:
    """Tables of pairs, beside one `ledin form` and beside the same table from the last release."""
    ledin, settings = ledin_of(ROOT)
    released_ledin, released_settings = ledin_of(release(folder))
    for work, listed, format in (
        ("Five pairs, m = 0..20, as LaTeX", _FIVE, "latex"),
        ("The 100 pairs of the grid, m = 0..20, as CSV", _GRID, "csv"),
    ):
        command = ["table", *(f"--pq={pair}" for pair in listed), "-m", "0..20", "--format", format]
        ours, one, released = [], [], []
        for _ in range(3 * runs):
            ours.append(measure([*ledin, *command], folder, settings))
            one.append(measure([*ledin, "form", "fibonacci", "-m", "3"], folder, settings))
            released.append(measure([*released_ledin, *command], folder, released_settings))
        if format == "csv":
            require(ours[0].output == released[0].output, "the table of the grid")
        yield Comparison(f"`ledin table`: {work}", ours, "one `ledin form`", one)
        yield Comparison(f"`ledin table`: {work}", ours, f"commit {RELEASE}", released)


def letters(folder: Path, runs: int) -> Iterator[Comparison]:
    """Tables in letters, beside PARI/GP and beside one `ledin form`."""
    ours, theirs = [], []
    for _ in range(3 * runs):
        ours.append(measure([LEDIN, "table", "--pq", "k,-1", "-m", "0..100", "-o", "ours.csv"], folder))
        theirs.append(measure([*GP, PEERS / "letters.gp"], folder))
    require(_agree_at_a_point(folder), "the table in k")
    yield Comparison("`ledin table --pq k,-1 -m 0..100`, as CSV", ours, "PARI/GP", theirs)
    for pair, format, name in (("k,-1", "latex", "LaTeX"), ("p,q", "csv", "CSV")):
        ours, one = [], []
        for _ in range(3 * runs):
            ours.append(measure([LEDIN, "table", "--pq", pair, "-m", "0..20", "--format", format], folder))
            one.append(measure([LEDIN, "form", "fibonacci", "-m", "3"], folder))
        yield Comparison(f"`ledin table --pq {pair} -m 0..20`, as {name}", ours, "one `ledin form`", one)


def _agree_at_a_point(folder: Path) -> bool:
    """Return whether PARI/GP finds P1 and P2 of both files equal at k = 7/3 and n = 11."""
    csv.field_size_limit(sys.maxsize)
    with (folder / "ours.csv").open() as left, (folder / "letters.csv").open() as right:
        pairs = list(zip(csv.DictReader(left), csv.reader(right), strict=True))
    checks = (
        f"print(({ours[name]}) == {cell})\n"
        for ours, theirs in pairs
        for name, cell in zip(("P1", "P2"), theirs[1:], strict=True)
    )
    script = "k = 7/3; n = 11;\n" + "".join(checks)
    return subprocess.check_output(GP, input=script, text=True).split() == ["1"] * (2 * len(pairs))


def triangle(folder: Path, runs: int) -> Iterator[Comparison]:
    ours, theirs = [], []
    for _ in range(runs):
        command = ["table", "--pq", "1,-1", "-m", "0..1000", "--coefficients", "-o", "ours.csv"]
        ours.append(measure([LEDIN, *command], folder))
        theirs.append(measure([*GP, PEERS / "table.gp"], folder))
        with (folder / "ours.csv").open() as left, (folder / "table.csv").open() as right:
            next(left)
            lines = (line.removeprefix(",1,-1,").replace("/1", "") for line in left)
            require(all(a == b for a, b in zip_longest(lines, right)), "the triangle")
        for name in ("ours.csv", "table.csv"):
            (folder / name).unlink()
    yield Comparison("`ledin table --pq 1,-1 -m 0..1000 --coefficients` (1.0 GB)", ours, "PARI/GP", theirs)
