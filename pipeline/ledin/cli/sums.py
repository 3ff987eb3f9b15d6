"""`ledin form` and `ledin sum`."""

import math
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

from ledin.algebra.numbers.typed import parse_integer
from ledin.api import sequences
from ledin.cli.output import show
from ledin.cli.typed import SUBSCRIPTS
from ledin.errors import InputError, UnknownNameError, quoted
from ledin.formulas.printer import FORMATS

Command = TypeVar("Command", bound=Callable[..., None])
HORADAM_HELP = "w(0) = A, w(1) = B, w(j) = P*w(j-1) - Q*w(j-2)."


def _integer(text: str | int) -> int:
    return parse_integer(str(text))


def _one_degree(text: str) -> int:
    if ".." in text or "," in text:
        raise InputError("this command takes one m; `ledin table` takes a range")
    return _integer(text)


def _count(text: str) -> int | float:
    return math.inf if text.strip().lower() in ("inf", "infinity", "oo", "∞") else _integer(text)


def _list(text: str) -> list[str]:
    return text.split(",")


_OF_ONE_SUM = [
    click.argument("name", metavar="[SEQUENCE]", required=False),
    click.option("-m", type=_one_degree, metavar="M", help="The exponent of k. Default: 0."),
    click.option(
        "--polynomial", type=_list, metavar="F0,F1,...", help="f(k) = F0 + F1*k + ... in place of k^M."
    ),
    click.option("--horadam", type=_list, metavar="A,B,P,Q", help=HORADAM_HELP),
]
_OF_A_SUMMAND = [
    click.option(
        "--weight", default="1", metavar="X", help="A factor X^k: -1, 1/2, 1+2i, or 1/V for 1/V(H)."
    ),
    click.option("--step", type=_integer, default=1, metavar="H", help="Sum w(H*k + R)."),
    click.option("--shift", type=_integer, default=0, metavar="R", help="Sum w(H*k + R)."),
    click.option("--power", type=_integer, default=1, metavar="S", help="Sum the S-th powers of w."),
]
_OF_A_SEQUENCE = [
    click.option(
        "--recurrence", type=_list, metavar="C1,...,Cd", help="w(j) = C1*w(j-1) + ... + Cd*w(j-d) + C."
    ),
    click.option("--initial", type=_list, metavar="W0,...", help="The first d terms of --recurrence."),
    click.option("--constant", metavar="C", help="What --recurrence adds."),
    click.option("--catalog", type=Path, metavar="FILE", help="Where SEQUENCE is looked up."),
]


def describes_a_sequence(command: Command) -> Command:
    """Add the options that `form`, `sum` and `table` share."""
    for option in reversed(_OF_A_SEQUENCE):
        command = option(command)
    return command


def _describes_a_sum(command: Command) -> Command:
    command = describes_a_sequence(command)
    for option in reversed([*_OF_ONE_SUM, *_OF_A_SUMMAND]):
        command = option(command)
    return command


@click.command()
@_describes_a_sum
@click.option(
    "--format", "language", type=click.Choice([*FORMATS, "lean"], case_sensitive=False), default="text"
)
@SUBSCRIPTS
def form(language: str, subscripts: bool, **options: Any) -> None:
    """Print the closed form of a sum.

    The sum is that of k^M * X^k * w(H*k + R)^S for k = 1..n. SEQUENCE is an id, a name or an A-number.

    \b
      ledin form fibonacci -m 3
      ledin form --horadam 0,1,2,-1 -m 2 --weight -1 --format latex
    """
    from ledin.api.forms import closed_form

    w = _take_sequence(options)
    show(closed_form(w, **options).export(language, subscripts=subscripts), language)


@click.command("sum")
@_describes_a_sum
@click.option("-n", type=_count, required=True, metavar="N", help="The last k, or inf.")
@click.option("--mod", type=_integer, metavar="MODULUS", help="Print only the residue.")
def sum_(**options: Any) -> None:
    """Print the value of a sum.

    The sum is that of k^M * X^k * w(H*k + R)^S for k = 1..N. SEQUENCE is an id, a name or an A-number.

    \b
      ledin sum fibonacci -m 1 -n 12
      ledin sum pell -m 40 -n 10^17 --mod 10^9+7
    """
    from ledin.api.forms import sum_value

    w = _take_sequence(options)
    click.echo(str(sum_value(w, **options)))


def _take_sequence(options: dict[str, Any]) -> sequences.Sequence:
    """Removes the options that name the sequence, and leaves those of the sum."""
    name, horadam, recurrence, initial, constant, catalog = (
        options.pop(key) for key in ("name", "horadam", "recurrence", "initial", "constant", "catalog")
    )
    if [name, horadam, recurrence].count(None) != 2:
        raise InputError("give one sequence: a name, --horadam, or --recurrence with --initial")
    if options["m"] is not None and options["polynomial"] is not None:
        raise InputError("give either -m or --polynomial")
    if recurrence is not None and initial is None:
        raise InputError(f"--recurrence needs --initial, with {len(recurrence)} terms")
    if own := sequences.recurrence_of(recurrence, initial, constant):
        return own
    return named_sequence(name, catalog) if horadam is None else sequences.horadam_of(horadam)


def named_sequence(name: str, catalog: Path | None) -> sequences.Sequence:
    try:
        return sequences.sequence(name, catalog)
    except UnknownNameError as error:
        if re.search(r"(?i)sum[\W_]|[Σ∑=…\\]|[(_{]\W*\d*[kn]\b", name):
            raise InputError(f"{quoted(name)} is a typed formula: give it to `ledin solve`") from error
        raise
