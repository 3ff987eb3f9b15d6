"""Prints the comparisons as a Markdown table."""

import platform
import shutil
import tempfile
from pathlib import Path

import click
import psutil

from benchmarks.browser import CHROMIUM, browser
from benchmarks.difference import diff
from benchmarks.measure import measure
from benchmarks.rows import LEDIN, build, constants, edits, form, growth, table
from benchmarks.tables import letters, pairs, triangle
from benchmarks.typed import commands, recurrences, scaling, sums

ROWS = {
    row.__name__: row
    for row in (
        pairs,
        letters,
        triangle,
        table,
        form,
        constants,
        sums,
        recurrences,
        commands,
        scaling,
        browser,
        build,
        edits,
        diff,
        growth,
    )
}

_PROGRAMS = {
    "letters": ("gp", "pari-gp"),
    "triangle": ("gp", "pari-gp"),
    "table": ("gp", "pari-gp"),
    "constants": ("gp", "pari-gp"),
    "form": ("maxima", "maxima-share"),
    "sums": ("maxima", "maxima-share"),
    "recurrences": ("maxima", "maxima-share"),
    "browser": (CHROMIUM, CHROMIUM),
}


@click.command()
@click.argument("rows", nargs=-1, type=click.Choice(list(ROWS)))
@click.option("--runs", type=click.IntRange(1), default=3, show_default=True)
def main(rows: tuple[str, ...], runs: int) -> None:
    """Run the named benchmarks, or all of them."""
    chosen = rows or tuple(ROWS)
    for program, package in (_PROGRAMS[name] for name in chosen if name in _PROGRAMS):
        if not shutil.which(program):
            raise click.UsageError(f"{program} is not installed; on Debian, install {package}")
    memory = psutil.virtual_memory().total / 1e9
    click.echo(
        f"{psutil.cpu_count()} cores, {memory:.0f} GB, Python {platform.python_version()}, {runs} runs\n"
    )
    click.echo("| Work | Median, peak | Beside | Median, peak | Ratio |\n" + "| --- " * 5 + "|")
    measure(
        [LEDIN, "form", "--horadam", "0,1,1,-1", "-m", "0"], Path()
    )  # fills the caches, and is not counted
    for name in chosen:
        with tempfile.TemporaryDirectory() as folder:
            for comparison in ROWS[name](Path(folder), runs):
                click.echo(comparison)


if __name__ == "__main__":
    main()
