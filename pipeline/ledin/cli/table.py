"""`ledin table`."""

import shutil
import sys
from pathlib import Path
from typing import Any

import click

from ledin.cli import sums
from ledin.errors import InputError
from ledin.work.files import replacing

_FORMATS = ("text", "latex", "markdown", "csv", "json", "parquet")


@click.command()
@click.argument("names", metavar="[SEQUENCE]...", nargs=-1)
@click.option("--pq", multiple=True, metavar="P,Q", help="A family, for any first terms a and b.")
@click.option("--horadam", multiple=True, metavar="A,B,P,Q", help=sums.HORADAM_HELP)
@click.option(
    "-m", default="0..10", show_default=True, metavar="RANGE", help="Such as 7, 5..12 or 1,3,10..12."
)
@click.option("--coefficients", is_flag=True, help="The triangle: a row for each power of n.")
@sums.describes_a_summand
@click.option(
    "--format",
    type=click.Choice(_FORMATS, case_sensitive=False),
    help="Default: by the ending of FILE, or else text.",
)
@click.option("--standalone", is_flag=True, help="LaTeX as a whole document.")
@click.option("-o", "--output", type=Path, metavar="FILE", help="Write to this file.")
def table(
    names: list[str],
    pq: list[str],
    horadam: list[str],
    format: str | None,
    standalone: bool,
    output: Path | None,
    **options: Any,
) -> None:
    """Print a proven table of P1, P2 and the constants, for a range of m.

    Its sums are those of k^m * X^k * w(H*k + R)^S for k = 1..n. With no sequence and no pair it is Ledin's
    table, for the Fibonacci and Lucas numbers. --pq and --horadam may be given several times.

    \b
      ledin table -m 0..5
      ledin table pell --pq 1,-1 --pq 1/2,-1/3 -m 5..12 -o table.tex
    """
    from ledin.api import table as api  # the other commands start sooner without these
    from ledin.printed import formats

    output = None if output == Path("-") else output
    format = format or (formats.format_of(output) if output else "latex" if standalone else "text")
    formats.check_format(format, standalone)
    if format == "parquet" and not output and sys.stdout.isatty():
        raise InputError("Parquet is no text; name a file with -o")
    own = sums.given_recurrence(*(options.pop(key) for key in ("recurrence", "initial", "constant")))
    sequences = [sums.named_sequence(name, options["catalog"]) for name in names]
    sequences += [sums.given_horadam(numbers.split(",")) for numbers in horadam]
    made = api.table(*sequences, *filter(None, [own]), pq=list(map(_pair, pq)), **options)
    if output:
        with replacing(output) as file:
            api.stream(made, format, file, standalone, formats.WIDTH, is_watched=False)
    else:
        width = shutil.get_terminal_size((formats.WIDTH, 0)).columns
        api.stream(made, format, sys.stdout.buffer, standalone, width, sys.stdout.isatty())


def _pair(text: str) -> tuple[str, str]:
    numbers = text.split(",")
    if len(numbers) != 2:
        raise InputError(f"--pq needs the two numbers p,q, not {len(numbers)}; repeat it for each pair")
    if numbers[0].lstrip().startswith("(") and numbers[0].count("(") > numbers[0].count(")"):
        return numbers[0].lstrip()[1:], numbers[1].rstrip().removesuffix(")")
    return numbers[0], numbers[1]
