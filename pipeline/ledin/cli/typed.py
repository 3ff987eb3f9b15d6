"""`ledin solve`, `ledin check` and `ledin guess`."""

import json
import re
import sys
from pathlib import Path

import click

from ledin.algebra.numbers.typed import parse_integer
from ledin.cli.output import show
from ledin.errors import InputError
from ledin.formulas.printer import FORMATS, REPORT_FORMATS
from ledin.textfile import decoded

_MAX_INPUT = 20_000_000  # bytes


class _TextCommand(click.Command):
    """Its text may start with a minus, and may come in several words."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        known = {name: param for param in self.get_params(ctx) for name in param.opts if name[0] == "-"}
        options, words, rest = list[str](), list[str](), iter(args)
        for word in rest:
            param = known.get(word)
            if word == "--":
                words += rest
            elif param or re.match("--[a-z]{2}[a-z-]*(=|$)", word):
                options.append(word)
                if (
                    isinstance(param, click.Option)
                    and not param.is_flag
                    and (value := next(rest, None)) is not None
                ):
                    options.append(value)
            else:
                words.append(word)
        return super().parse_args(ctx, [*options, *(["--", " ".join(words)] if words else [])])

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except InputError as error:
            if ctx.params["language"] == "json":
                click.echo(json.dumps({"error": str(error), "suggestions": error.suggestions}))
            raise


def _text(given: str) -> str:
    if given != "-":
        return given
    if sys.stdin is None:
        raise InputError("standard input is closed, so - has nothing to read")
    data = sys.stdin.buffer.read(_MAX_INPUT + 1)
    if len(data) > _MAX_INPUT:
        raise InputError(f"standard input is past the limit of {_MAX_INPUT:,} bytes")
    return decoded(data, "standard input")


_TEXT = click.argument("text", type=_text)
_LET = click.option(
    "--let",
    multiple=True,
    metavar="DEFINITION",
    help='A sequence of your own: "a(n)=a(n-1)+2a(n-2), a(0)=0, a(1)=1".',
)
_STEPS = click.option("--steps", is_flag=True, help="Add a proof that can be followed by hand.")
SUBSCRIPTS = click.option("--subscripts", is_flag=True, help="In LaTeX, write F_{n+1} for F(n + 1).")
_CATALOG = click.option("--catalog", type=Path, metavar="FILE", help="Where sequences are looked up.")


@click.command(cls=_TextCommand)
@_TEXT
@_LET
@click.option(
    "--format", "language", type=click.Choice([*FORMATS, "lean"], case_sensitive=False), default="text"
)
@click.option("--at", multiple=True, metavar="n=N,...", help="Print only the value at these numbers.")
@click.option("--mod", type=parse_integer, metavar="MODULUS", help="Print only the residue.")
@click.option("--explicit", is_flag=True, help="Write the result without sequences, as Binet's formula does.")
@_STEPS
@SUBSCRIPTS
@_CATALOG
def solve(
    text: str,
    let: list[str],
    language: str,
    at: list[str],
    mod: int | None,
    explicit: bool,
    steps: bool,
    subscripts: bool,
    catalog: Path | None,
) -> int:
    """Solve a sum, a recurrence, a limit or a relation.

    TEXT is plain, LaTeX, or as the OEIS or an algebra system writes it; - reads standard input.

    \b
      ledin solve "sum(k=0..n) F(k)*L(n-k)"
      ledin solve "a(n) = 5a(n-1) - 6a(n-2), a(0)=1, a(1)=4" --steps
      ledin solve "\\sum_{k=1}^n kF_k" --at n=10^18 --mod 10^9+7
    """
    from ledin.api import typed

    if not at and mod is None:
        if steps and language not in REPORT_FORMATS:
            raise InputError("--steps goes only with the formats text, latex and json")
        solution = typed.solve(text, let=let, steps=steps, catalog=catalog, explicit=explicit)
        show(solution.export(language, subscripts=subscripts), language)
        return typed.status_of(solution)
    if language != "text" or steps or subscripts:
        raise InputError("--at and --mod print only a value, so they take neither --format nor --steps")
    click.echo(typed.value_text(text, ",".join(at), mod, let, catalog))
    return 0


@click.command(cls=_TextCommand)
@_TEXT
@_LET
@click.option(
    "--format", "language", type=click.Choice([*REPORT_FORMATS, "lean"], case_sensitive=False), default="text"
)
@_STEPS
@SUBSCRIPTS
@_CATALOG
def check(
    text: str, let: list[str], language: str, steps: bool, subscripts: bool, catalog: Path | None
) -> int:
    """Prove a claim, or show where it fails.

    The exit status is 0 if it is proven, 1 if it is false, and 3 if it is undecided.

    \b
      ledin check "F(n+1)F(n-1) - F(n)^2 = (-1)^n"
      ledin check "Prove that 3 divides F(4n)" --steps
      ledin check "F_1 + F_3 + ... + F_{2n-1} = F_{2n}" --steps
    """
    from ledin.api import typed

    verdict = typed.check(text, let=let, steps=steps, catalog=catalog)
    if language == "lean" and not verdict:  # only a proof has a file, so the verdict is the reason
        click.echo(str(verdict), err=True)
    else:
        show(verdict.export(language, subscripts=subscripts), language)
    return typed.status_of(verdict)


@click.command(cls=_TextCommand)
@click.argument("terms", type=_text)
@click.option(
    "--offset",
    type=parse_integer,
    metavar="N",
    help="The index of the first term. Default: 0, or a b-file's.",
)
@click.option(
    "--format", "language", type=click.Choice(("text", "json"), case_sensitive=False), default="text"
)
@_CATALOG
def guess(terms: str, offset: int | None, language: str, catalog: Path | None) -> int:
    """Guess the recurrence and the formula behind some terms.

    TERMS are set apart by commas, spaces or lines; - reads them, or an OEIS b-file, from standard input.

    \b
      ledin guess "0, 1, 2, 4, 7, 12, 20, 33, 54"
    """
    from ledin.api import typed

    found = typed.guess(terms, offset=offset, catalog=catalog)
    show(found.export(language), language)
    return typed.status_of(found)
