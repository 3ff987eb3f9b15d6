"""The command line: arguments in, messages out. docs/commands.md lists the exit statuses.

Each command imports its machinery when it runs, so that none waits for that of the others.
"""

import errno
import io
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

import click

from ledin.cli import publishing, sums, table, typed
from ledin.errors import BuildError, Fault, InputError, OutsideError, UnprovenError
from ledin.garbage import no_collections_at_exit, rare_collections
from ledin.release import VERSION


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> object:
        """Run the command. If the reader of its output has had enough, as `head` does, that is no failure."""
        try:
            return super().invoke(ctx)
        except BrokenPipeError:  # click would exit with 1, the status of a failed proof
            _drop_the_output()
            return 0


@click.group(
    cls=_Commands,
    commands=[
        table.table,
        typed.solve,
        typed.check,
        typed.guess,
        sums.form,
        sums.sum_,
        publishing.build,
        publishing.compute,
        publishing.verify,
        publishing.diff,
        publishing.serve,
        publishing.init,
    ],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(VERSION)
def ledin() -> None:
    """Proven closed forms of sums over Fibonacci, Horadam and other recurrence sequences."""


def main(arguments: Sequence[str] | None = None) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):  # what its encoding lacks becomes an escape, as on stderr
        sys.stdout.reconfigure(errors="backslashreplace")
    no_collections_at_exit()
    try:
        with rare_collections():
            status = ledin.main(arguments, prog_name="ledin", standalone_mode=False)
        sys.stdout.flush()
        if status:
            sys.exit(status)
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        sys.exit(2)
    except click.ClickException as error:
        _fail(" ".join(error.format_message().split()), 2)
    except OutsideError as error:
        _fail(str(error), 3)
    except UnprovenError as error:
        _fail(str(error), 1)
    except InputError as error:
        _fail(str(error), 2)
    except (BuildError, Fault) as error:
        _fail(str(error), 1)
    except click.Abort:
        _fail("interrupted", 130)
    except BrokenPipeError:
        _drop_the_output()
    except OSError as error:
        cause = "the disk is full" if error.errno == errno.ENOSPC else error.strerror or str(error)
        _fail(f"{error.filename}: {cause}" if error.filename else cause, 1)


def _drop_the_output() -> None:
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _fail(message: str, status: int) -> NoReturn:
    cause, mark, offers = message.partition("\ndid you mean:")  # suggestions stay bare, to be copied
    click.echo("\n".join(f"error: {line}" for line in cause.splitlines()) + mark + offers, err=True)
    sys.exit(status)
