"""The benchmarks of typed text: beside Maxima, as commands, and as it grows."""

import json
import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from benchmarks.measure import Comparison, Run, measure
from benchmarks.rows import LEDIN, MAXIMA, PEERS, require

# Prints the seconds after a first call, and the length of the result.
_SOLVE = """import json, sys, time, ledin
ledin.solve("sum(k=1..n) Pell(k)")
start = time.perf_counter()
result = ledin.solve(sys.argv[1]).result
print(json.dumps([time.perf_counter() - start, len(result)]))
"""
_SIMPLIFY = """load(simplify_sum)$ display2d: false$
F(j) := fib(j)$ L(j) := fib(j - 1) + fib(j + 1)$ assume(n > 1)$
solved(s) := simplify_sum(apply(sum, [s[1], k, s[2], s[3]]))$ results: map(solved, [{}])$
exact(r) := ev(ratsimp(subst((1 + sqrt(5))/2, %phi, ev(r, n = 12))), algebraic)$
if values_wanted = true then for r in results do print("value", if freeof(nounify(sum), r) then exact(r))$
"""
# Prints each whole answer, or each formula, or the value of that at n = 12.
_EACH = """import re, sys, ledin
for text in sys.argv[2:]:
    answer = ledin.solve(text, explicit=sys.argv[1] == "values")
    if sys.argv[1] == "values":
        answer = ledin.solve(re.sub(r"\\bn\\b", "(12)", answer.result))
    print("value", answer if sys.argv[1] == "answers" else answer.result)
"""
_SOLVE_REC = """load(solve_rec)$ display2d: false$ results: [{}]$
fpprec: 80$ nearest(r) := round(realpart(bfloat(rectform(expand(bfloat(subst(12, n, rhs(r))))))))$
if values_wanted = true then for r in results do print("value", nearest(r))$
"""
_CLAIM = "F_1^2 + F_2^2 + ... + F_n^2 = F_nF_{n+1}"


def sums(folder: Path, runs: int) -> Iterator[Comparison]:
    """peers/sums.txt lists entries of the OEIS, each with its summand and its limits."""
    listed = [line.split("; ")[1:] for line in (PEERS / "sums.txt").read_text().splitlines()]
    plain = [parts for parts in listed if "binomial" not in parts[0]]
    for work, chosen in ((f"{len(listed)} sums", listed), (f"The {len(plain)} without a binomial", plain)):
        texts = [f"sum(k={low}..{high}) {body}" for body, low, high in chosen]
        script = _SIMPLIFY.format(", ".join(f"[{', '.join(parts)}]" for parts in chosen))
        times = _beside_maxima(folder, runs, texts, script, "answers")
        yield Comparison(f"{work}, whole answers", times["answers"], "Maxima's `simplify_sum`", times["peer"])


def recurrences(folder: Path, runs: int) -> Iterator[Comparison]:
    """peers/recurrences.txt lists entries of the OEIS, each for Maxima and then as the OEIS writes it."""
    listed = [line.split("; ", 2) for line in (PEERS / "recurrences.txt").read_text().splitlines()]
    bare, texts = ([parts[i] for parts in listed] for i in (1, 2))
    calls = (f"solve_rec({rule}, a(n), {first})" for rule, first in (text.split(", ", 1) for text in bare))
    times = _beside_maxima(folder, runs, texts, _SOLVE_REC.format(",\n".join(calls)), "formulas", "answers")
    peer = "Maxima's `solve_rec`"
    yield Comparison(f"{len(texts)} recurrences, formula and proof", times["formulas"], peer, times["peer"])
    yield Comparison("The same, whole answers", times["answers"], peer, times["peer"])


def _beside_maxima(
    folder: Path, runs: int, texts: list[str], script: str, *wanted: str
) -> dict[str, list[Run]]:
    """The runs of each kind of output that is wanted, and those of the peer."""
    (folder / "peer.mac").write_text(script)
    values = (
        measure([sys.executable, "-c", _EACH, "values", *texts], folder),
        measure([*MAXIMA, 'values_wanted: true$ batchload("peer.mac")$'], folder),
    )
    ours, theirs = (re.findall(r"(?m)^value (\S+)", run.output) for run in values)
    require(ours == theirs and len(ours) == len(texts), "the values at n = 12")
    times = defaultdict[str, list[Run]](list)
    for _ in range(3 * runs):
        for kind in wanted:
            times[kind].append(measure([sys.executable, "-c", _EACH, kind, *texts], folder))
        times["peer"].append(measure([*MAXIMA, 'batchload("peer.mac")$'], folder))
    return times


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
        ("`ledin solve`, a period modulo 18 digits", 1, ["solve", "period of F(n) mod 999999866000004473"]),
        ("`ledin solve`, Σ k^30·w(k)", 2, ["solve", "sum(k=1..n) k^30*w(k)"]),
        ("`ledin solve`, Theorem 7 for m = 10", 2, ["solve", "sum(k=1..n) k^10*w(h*k+r)"]),
        ("`ledin guess`, 1,000 terms", 1, ["guess", *map(str, terms)]),
    ):
        status = int("false" in work)
        yield Comparison(
            work,
            [measure([LEDIN, *arguments], folder, status=status) for _ in range(3 * runs)],
            f"a target of {limit} s",
            [],
        )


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


def _solved(folder: Path, text: str) -> tuple[Run, int]:
    run = measure([sys.executable, "-c", _SOLVE, text], folder)
    seconds, length = json.loads(run.output)
    return replace(run, seconds=seconds), length
