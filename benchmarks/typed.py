"""The benchmarks of typed text: beside Maxima, as commands, and as it grows."""

import json
import re
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from benchmarks.measure import Comparison, Run, measure
from benchmarks.rows import LEDIN, MAXIMA, PEERS, RELEASE, ROOT, ledin_of, release, require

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
# Prints each result, or its value at n = 12.
_EACH = """import re, sys, ledin
for text in sys.argv[2:]:
    result = ledin.solve(text).result
    if sys.argv[1] == "values":
        result = ledin.solve(re.sub(r"\\bn\\b", "(12)", result)).result
    print("value", result)
"""
_SOLVE_REC = """load(solve_rec)$ display2d: false$ results: [{}]$
fpprec: 80$ nearest(r) := round(realpart(bfloat(rectform(expand(bfloat(subst(12, n, rhs(r))))))))$
if values_wanted = true then for r in results do print("value", nearest(r))$
"""
_CLAIM = "F_1^2 + F_2^2 + ... + F_n^2 = F_nF_{n+1}"


def sums(folder: Path, runs: int) -> Iterator[Comparison]:
    """peers/sums.txt lists each summand with its limits."""
    listed = [line.split("; ") for line in (PEERS / "sums.txt").read_text().splitlines()]
    (folder / "sums.mac").write_text(_SIMPLIFY.format(", ".join(f"[{', '.join(parts)}]" for parts in listed)))
    (folder / "whole.mac").write_text((folder / "sums.mac").read_text().partition("exact(r)")[0])
    texts = [f"sum(k={low}..{high}) {body}" for body, low, high in listed]
    ours, theirs, whole, their_whole = [], [], [], []
    for _ in range(runs):
        whole.append(measure([sys.executable, "-c", _EACH, "forms", *texts], folder))
        their_whole.append(measure([*MAXIMA, 'batchload("whole.mac")$'], folder))
        run, _, values = _solved(folder, *texts)
        peer = measure([*MAXIMA, 'batchload("sums.mac")$'], folder)
        require(re.findall(r"(?m)^value (\S+)", peer.output) == values, "the sums")
        ours.append(run)
        theirs.append(replace(peer, seconds=float(re.findall(r"(?m)^seconds (\S+)", peer.output)[0])))
    yield Comparison(
        f"{len(listed)} typed sums, proven and shortened", ours, "Maxima's `simplify_sum`", theirs
    )
    yield Comparison("The same, with start-up", whole, "Maxima's `simplify_sum`", their_whole)


def recurrences(folder: Path, runs: int) -> Iterator[Comparison]:
    """peers/recurrences.txt lists entries of the OEIS, each with its recurrence and first terms."""
    texts = [line.split("; ")[1] for line in (PEERS / "recurrences.txt").read_text().splitlines()]
    calls = (f"solve_rec({rule}, a(n), {first})" for rule, first in (text.split(", ", 1) for text in texts))
    (folder / "solve.mac").write_text(_SOLVE_REC.format(",\n".join(calls)))
    values = (
        measure([sys.executable, "-c", _EACH, "values", *texts], folder),
        measure([*MAXIMA, 'values_wanted: true$ batchload("solve.mac")$'], folder),
    )
    found = [re.findall(r"(?m)^value (\S+)", run.output) for run in values]
    require(found[0] == found[1] and len(found[0]) == len(texts), "the recurrences")
    ours, theirs = [], []
    for _ in range(runs):
        ours.append(measure([sys.executable, "-c", _EACH, "forms", *texts], folder))
        theirs.append(measure([*MAXIMA, 'batchload("solve.mac")$'], folder))
    yield Comparison(f"{len(texts)} recurrences, proven, with start-up", ours, "Maxima's `solve_rec`", theirs)


def commands(folder: Path, runs: int) -> Iterator[Comparison]:
    terms = [0, 1]
    while len(terms) < 1000:
        terms.append(terms[-1] + terms[-2] + len(terms))
    for work, limit, arguments in (
        ("`ledin solve`, a textbook sum", 0.6, ["solve", r"\sum_{k=1}^n kF_k"]),
        ("`ledin check --steps`, with dots", 0.6, ["check", _CLAIM, "--steps"]),
        ("`ledin check`, false, with hints", 0.6, ["check", _CLAIM + " - 1"]),
        (
            "`ledin solve --steps`, a recurrence",
            0.6,
            ["solve", "a(n) = 5a(n-1) - 6a(n-2) + n, a(0)=1, a(1)=4", "--steps"],
        ),
        ("`ledin check --steps`, a divisibility", 0.6, ["check", "7 divides 3^(2n+1) + 2^(n+2)", "--steps"]),
        ("`ledin check`, a false inequality", 0.6, ["check", "F(n) > n^2, n > 10"]),
        ("`ledin solve`, a period modulo 18 digits", 1, ["solve", "period of F(n) mod 999999866000004473"]),
        ("`ledin solve`, Σ k^30·w(k)", 2, ["solve", "sum(k=1..n) k^30*w(k)"]),
        ("`ledin guess`, 1,000 terms", 1, ["guess", *map(str, terms)]),
    ):
        status = int("false" in work)
        yield Comparison(
            work,
            [measure([LEDIN, *arguments], folder, status=status) for _ in range(3 * runs)],
            f"a target of {limit} s",
            [],
        )
    codes = [ledin_of(code) for code in (ROOT, release(folder))]
    for work, count, arguments in (
        ("`ledin solve`, Σ k^16·w(k)", runs, ["solve", "sum(k=1..n) k^16*w(k)"]),
        ("`ledin form fibonacci -m 3`", 5 * runs, ["form", "fibonacci", "-m", "3"]),
    ):
        times = [
            [measure([*command, *arguments], folder, settings) for command, settings in codes]
            for _ in range(count + 1)
        ]
        ours, theirs = zip(*times[1:], strict=True)  # the first run compiles the release
        yield Comparison(work, ours, f"commit {RELEASE}", theirs)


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


def _solved(folder: Path, *texts: str) -> tuple[Run, int, list[str]]:
    run = measure([sys.executable, "-c", _SOLVE, *texts], folder)
    seconds, length, values = json.loads(run.output)
    return replace(run, seconds=seconds), length, values
