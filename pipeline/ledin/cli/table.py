"""`ledin table`."""

import signal
import sys
import threading
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ledin.cli import sums
from ledin.errors import InputError

if TYPE_CHECKING:
    from ledin.printed.formats import Style

_FORMATS = ("text", "latex", "markdown", "html", "csv", "json", "parquet", "xlsx", "bfile")
_GROUPS = {
    "Sequences": "--pq --horadam --recurrence --initial --constant --symbol --catalog",
    "What is summed": "-m --weight --step --shift --power --convolution",
    "How it is written": "--terms --scale --coefficients --column --layout",
    "Output": "--format --output --standalone --label --tabular --help",
}
_KILLED = 128  # plus the number of the signal, as a shell reports it


class _TableCommand(click.Command):
    """Its help lists the options in groups, and it warns of one that is given twice."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        by_name = {flag: param for param in self.get_params(ctx) for flag in param.opts}
        for title, names in _GROUPS.items():
            with formatter.section(title):
                records = (by_name[name].get_help_record(ctx) for name in names.split())
                formatter.write_dl([record for record in records if record])

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        _, _, given = self.make_parser(ctx).parse_args(list(args))
        for param, count in Counter(given).items():
            if count > 1 and isinstance(param, click.Option) and not (param.multiple or param.is_flag):
                click.echo(
                    f"warning: {param.opts[-1]} is given {count} times, and only the last counts", err=True
                )
        return super().parse_args(ctx, args)


@click.command(cls=_TableCommand)
@click.argument("names", metavar="[SEQUENCE]...", nargs=-1)
@click.option(
    "--pq", multiple=True, metavar="P,Q", help="A family, for any first terms: 2,-1 or k,-1 or 1..5,-1."
)
@click.option("--horadam", multiple=True, metavar="A,B,P,Q", help=sums.HORADAM_HELP)
@sums.describes_a_sequence
@click.option("--symbol", metavar="S", help="The letter of a sequence that has none.")
@click.option(
    "-m", default="0..10", show_default=True, metavar="RANGE", help="Such as 7, 5..12 or 1,3,10..12."
)
@click.option("--weight", default="1", metavar="X", help="A factor X^k: -1, 1/2, 1+2i, x, or 1/V for 1/V(H).")
@click.option("--step", default="1", metavar="H", help="Sum w(H*k + R). It takes a range.")
@click.option("--shift", default="0", metavar="R", help="Sum w(H*k + R). It takes a range, or a letter.")
@click.option("--power", default="1", metavar="S", help="Sum the S-th powers of w. It takes a range.")
@click.option("--convolution", is_flag=True, help="Sum k^m * w(n - k).")
@click.option("--terms", metavar="T1,T2,...", help="Write the form in w(n + T1), w(n + T2), ....")
@click.option("--scale", metavar="FORMULA", help="Multiply each row, as by 2*(-1)^(m+1) or k^(m+1).")
@click.option("--coefficients", is_flag=True, help="The triangle of each polynomial.")
@click.option("--column", "columns", multiple=True, metavar="NAME", help="Only P1, P2, ... or constant.")
@click.option(
    "--layout",
    type=click.Choice(["columns", "stacked", "sums"], case_sensitive=False),
    help="Default: what fits. sums writes each row as its identity.",
)
@click.option(
    "--format",
    type=click.Choice(_FORMATS, case_sensitive=False),
    help="Default: by the ending of FILE, or else text.",
)
@click.option("-o", "--output", type=Path, metavar="FILE", help="Write to this file.")
@click.option("--standalone", is_flag=True, help="LaTeX as a whole document.")
@click.option("--label", metavar="NAME", help="LaTeX's \\label.")
@click.option("--tabular", is_flag=True, help="A bare tabular, for your own float, two columns or a slide.")
def table(names: list[str], output: Path | None, **options: Any) -> None:
    """Print a proven table of P1, P2 and the constants, for a range of m.

    Its sums are those of k^m * X^k * w(H*k + R)^S for k = 1..n. With no sequence and no pair it is Ledin's
    table, for the Fibonacci and Lucas numbers. --pq, --horadam and --column may be given several times.

    \b
      ledin table -m 0..5
      ledin table pell --pq 1,-1 --pq 1/2,-1/3 -m 5..12 -o table.tex
      ledin table --pq k,-1 -m 0..4 --terms 2,3 --layout sums
    """
    from ledin.api import table as api
    from ledin.api.options import table_of

    output = None if output == Path("-") else output
    style = _style(
        output, **{key: options.pop(key) for key in ("format", "layout", "standalone", "label", "tabular")}
    )

    sequences = [sums.named_sequence(name, options["catalog"]) for name in names]
    made = table_of(sequences, **options)
    if output:
        from ledin.work.files import replacing

        with _clearing_up_when_killed(), replacing(output) as file:
            api.stream(made, style, file, is_watched=False)
    else:
        api.stream(made, style, sys.stdout.buffer, sys.stdout.isatty())


def _style(
    output: Path | None,
    format: str | None,
    layout: str | None,
    standalone: bool,
    label: str | None,
    tabular: bool,
) -> "Style":
    """Return how the table is written. Text for standard output follows its width and its encoding."""
    from ledin.printed.formats import FORMATS, WIDTH, Style, format_of

    if output:
        return Style(format or format_of(output), layout, standalone, label, tabular)
    format = format or ("latex" if standalone or tabular or label is not None else "text")
    if not FORMATS[format].is_text and sys.stdout.isatty():
        raise InputError(f"{format} is no text; name a file with -o")
    width = _terminal_width(WIDTH) if format == "text" else WIDTH
    return Style(format, layout, standalone, label, tabular, width, sys.stdout.encoding)


def _terminal_width(default: int) -> int:
    import shutil  # it loads three libraries for archives

    return shutil.get_terminal_size((default, 0)).columns


@contextmanager
def _clearing_up_when_killed() -> Iterator[None]:
    """Turn `kill` and a closed terminal into an exit, so that no unfinished file is left."""
    numbers = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    fatal = [number for number in numbers if signal.getsignal(number) == signal.SIG_DFL]
    if threading.current_thread() is not threading.main_thread():  # only that may set a handler
        fatal = []
    for number in fatal:
        signal.signal(number, lambda received, _: sys.exit(_KILLED + received))
    try:
        yield
    finally:
        for number in fatal:
            signal.signal(number, signal.SIG_DFL)
