"""The benchmarks of typed sums: beside Maxima, as commands, as they grow, and in the browser."""

import io
import json
import re
import shutil
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import redirect_stderr
from dataclasses import replace
from pathlib import Path
from urllib.parse import quote

from benchmarks.measure import Comparison, Run, measure
from benchmarks.rows import LEDIN, MAXIMA, PEERS, RELEASE, ROOT, release, require
from ledin.site.server import local_server

# Prints the seconds after a first call, the length of the results, and their values at n = 7.
_SOLVE = """import json, sys, time, ledin
ledin.solve("sum(k=1..n) Pell(k)")
start = time.perf_counter()
results = [ledin.solve(text).result for text in sys.argv[1:]]
seconds = time.perf_counter() - start
values = [ledin.solve(text.replace("n", "(7)")).result for text in results if len(sys.argv) > 2]
print(json.dumps([seconds, sum(map(len, results)), values]))
"""
_SIMPLIFY = """load(simplify_sum)$ display2d: false$
F(j) := fib(j)$ L(j) := fib(j - 1) + fib(j + 1)$
solved(s) := simplify_sum(apply(sum, [s[1], k, s[2], s[3]]))$ assume(n > 1)$ solved([k*2^k, 1, n])$
start: elapsed_real_time()$ results: map(solved, [{}])$ print("seconds", elapsed_real_time() - start)$
exact(r) := ev(ratsimp(subst((1 + sqrt(5))/2, %phi, ev(r, n = 7))), algebraic)$
for r in results do print("value", if freeof(nounify(sum), r) then exact(r) else "unsolved")$
"""
_CLAIM = "F_1^2 + F_2^2 + ... + F_n^2 = F_nF_{n+1}"


def sums(folder: Path, runs: int) -> Iterator[Comparison]:
    """peers/sums.txt lists each summand with its limits."""
    listed = [line.split("; ") for line in (PEERS / "sums.txt").read_text().splitlines()]
    (folder / "sums.mac").write_text(_SIMPLIFY.format(", ".join(f"[{', '.join(parts)}]" for parts in listed)))
    ours, theirs = [], []
    for _ in range(runs):
        run, _, values = _solved(folder, *(f"sum(k={low}..{high}) {body}" for body, low, high in listed))
        peer = measure([*MAXIMA, 'batchload("sums.mac")$'], folder)
        require(re.findall(r"(?m)^value (\S+)", peer.output) == values, "the sums")
        ours.append(run)
        theirs.append(replace(peer, seconds=float(re.findall(r"(?m)^seconds (\S+)", peer.output)[0])))
    yield Comparison(
        f"{len(listed)} typed sums, proven and shortened", ours, "Maxima's `simplify_sum`", theirs
    )


def commands(folder: Path, runs: int) -> Iterator[Comparison]:
    terms = [0, 1]
    while len(terms) < 1000:
        terms.append(terms[-1] + terms[-2] + len(terms))
    for work, limit, arguments in (
        ("`ledin solve`, a textbook sum", 0.6, ["solve", r"\sum_{k=1}^n kF_k"]),
        ("`ledin check --steps`, with dots", 0.6, ["check", _CLAIM, "--steps"]),
        ("`ledin check`, false, with hints", 0.6, ["check", _CLAIM + " - 1"]),
        ("`ledin guess`, 1,000 terms", 1, ["guess", *map(str, terms)]),
    ):
        status = int("false" in work)
        yield Comparison(
            work,
            [measure([LEDIN, *arguments], folder, status=status) for _ in range(3 * runs)],
            f"a target of {limit} s",
            [],
        )
    old, times = release(folder), list[list[Run]]()
    for _ in range(5 * runs):
        command = [sys.executable, "-m", "ledin", "form", "fibonacci", "-m", "3"]
        times.append(
            [measure(command, folder, {"PYTHONPATH": str(code / "pipeline")}) for code in (ROOT, old)]
        )
    ours, theirs = zip(*times, strict=True)
    yield Comparison("`ledin form fibonacci -m 3`", ours, f"commit {RELEASE}", theirs)


def scaling(folder: Path, runs: int) -> Iterator[Comparison]:
    def terms(count: int) -> str:
        return f"sum(k=1..n) ({' + '.join(f'F({h}*k)' for h in range(1, count + 1))})"

    for work, large, small in (
        ("Σ k^500·F(k)", "sum(k=1..n) k^500*F(k)", "sum(k=1..n) k^50*F(k)"),
        ("Σ (F(k) + … + F(50k))", terms(50), terms(5)),
    ):
        ours, theirs = ([_solved(folder, text) for _ in range(runs)] for text in (large, small))
        beside = f"a tenth of it; the result is {ours[0][1] / theirs[0][1]:.0f}× as long"
        yield Comparison(work, [one[0] for one in ours], beside, [one[0] for one in theirs])


def browser(folder: Path, runs: int) -> Iterator[Comparison]:
    """Each run has a new browser, with nothing cached."""
    from playwright.sync_api import sync_playwright

    measure([LEDIN, "build", "--solver", "--catalog", ROOT / "data" / "catalog.toml"], folder)
    first, later = list[Run](), list[Run]()
    with (
        local_server(folder / "site", 0) as server,
        redirect_stderr(io.StringIO()),
        sync_playwright() as playwright,
    ):
        threading.Thread(target=server.serve_forever, daemon=True).start()
        for _ in range(runs):
            with playwright.chromium.launch(executable_path=shutil.which("chromium")) as chromium:
                page, start = chromium.new_page(), time.perf_counter()
                page.goto(f"http://127.0.0.1:{server.server_port}/solve/?q={quote('sum(k=1..n) k*F(k)')}")
                page.wait_for_selector('#answer[data-state="done"]', timeout=120_000)
                first.append(Run(time.perf_counter() - start, 0, ""))
                for text in (
                    "sum(k=1..n) L(k)^2",
                    _CLAIM,
                    _CLAIM + " - 1",
                    "sum(k=0..n) F(k)*L(n-k)",
                    "0 1 2 4 7 12 20 33 54",
                ):
                    page.fill("#question", text)
                    start = time.perf_counter()
                    page.press("#question", "Enter")
                    page.wait_for_function("document.getElementById('answer').dataset.state === 'done'")
                    later.append(Run(time.perf_counter() - start, 0, ""))
        server.shutdown()
    yield Comparison("`solve/`, the first answer", first, "a target of 10 s", [])
    yield Comparison(
        "`solve/`, later answers",
        later,
        f"a target of 0.5 s; the slowest took {max(run.seconds for run in later):.2f} s",
        [],
    )


def _solved(folder: Path, *texts: str) -> tuple[Run, int, list[str]]:
    run = measure([sys.executable, "-c", _SOLVE, *texts], folder)
    seconds, length, values = json.loads(run.output)
    return replace(run, seconds=seconds), length, values
