"""The commands that write, prove and show tables and sites."""

import re
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ledin.cli.output import show
from ledin.errors import InputError, quoted
from ledin.tables.schema import FORMATS

if TYPE_CHECKING:
    from ledin.lean.kernel import Kernel
    from ledin.site.watch import Watcher

_GITHUB_PAGES_BYTES = 10**9

_catalog = click.option(
    "--catalog", type=Path, metavar="FILE", help="Default: data/catalog.toml, else the packaged one."
)
_out = click.option("--out", type=Path, default=".", metavar="DIR", help="Default: the current folder.")
_generator = click.option(
    "--generator", type=click.Choice(["mkdocs", "zensical"]), default="mkdocs", show_default=True
)
_lean = click.option("--lean", is_flag=True, help="Also have Lean check the rows. It must be installed.")


@click.command()
@_catalog
@_out
@click.option(
    "--site-url", envvar="LEDIN_SITE_URL", default="", show_envvar=True, help="Where the site will be."
)
@_generator
@click.option(
    "--solver", is_flag=True, help="Let solve/ work. The first time, this fetches 14 MB with npm and pip."
)
@_lean
def build(catalog: Path | None, out: Path, site_url: str, generator: str, solver: bool, lean: bool) -> None:
    """Compute and prove the tables, and build the site."""
    from importlib.util import find_spec

    from ledin.build import build, whole_catalog
    from ledin.catalog import locate
    from ledin.site.runtime.fetch import fetch_archives
    from ledin.site.wishes import Wishes

    if site_url and not re.fullmatch(r"https?://[\w.:-]+(/[\w./~%+-]*)?", site_url):
        raise InputError(f"the site's address {quoted(site_url)} is not like https://example.org/tables/")
    if not find_spec(generator):
        raise InputError(f"{generator} is not installed; run: pip install {generator}")
    source, address = locate(catalog), site_url and site_url.rstrip("/") + "/"
    with _kernel(lean) as judge:
        wanted = whole_catalog(source)
        archives = fetch_archives() if solver else None
        tables, site = build(Wishes(wanted, source, address, generator, archives), out, judge)
    click.echo(f"{_tables_summary(tables)}\nSite:   {site} ({_size(site)})")
    if sum(_sizes(site)) > _GITHUB_PAGES_BYTES:
        click.echo("warning: the site is past the 1 GB that GitHub Pages takes; lower max_m", err=True)
    click.echo("Preview it with: ledin serve" + (f" --out {out}" if out != Path() else ""), err=True)


@click.command()
@_catalog
@_out
@click.option("--formats", default=",".join(FORMATS), show_default=True, metavar="LIST")
def compute(catalog: Path | None, out: Path, formats: str) -> None:
    """Compute the tables alone."""
    from ledin.build import compute, whole_catalog
    from ledin.catalog import locate

    chosen = {name.strip().lower() for name in formats.split(",")}
    if not chosen <= set(FORMATS):
        raise InputError(f"--formats takes parquet, csv or parquet,csv, not {quoted(formats)}")
    source = locate(catalog)
    click.echo(_tables_summary(compute(whole_catalog(source), source, out, chosen)))


@click.command()
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
@_lean
@click.option(
    "--keep",
    type=click.Path(file_okay=False, path_type=Path),
    metavar="DIR",
    help="Keep the files for Lean there.",
)
def verify(folder: Path, lean: bool, keep: Path | None) -> None:
    """Prove the tables in FOLDER, from the files alone."""
    from ledin.build import prove
    from ledin.work.pool import workers

    if keep and not lean:
        raise InputError("--keep goes only with --lean")
    with _kernel(lean) as judge, workers() as pool:
        if keep:
            keep.mkdir(parents=True, exist_ok=True)
        counts = prove(folder, pool)
        listed = ", ".join(f"{count:,} in {name}" for name, count in counts.items())
        click.echo(f"Proved all {sum(counts.values()):,} rows: {listed}")
        if judge:
            from tempfile import TemporaryDirectory

            from ledin.lean.stored import check_tables
            from ledin.work.tasks import Runner

            with TemporaryDirectory() as scratch:
                click.echo(check_tables(folder, Runner(pool, Path(scratch)), judge, keep=keep).summary())


@click.command()
@click.argument("old", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("new", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option(
    "--format", type=click.Choice(["text", "markdown", "json"], case_sensitive=False), default="text"
)
@click.option(
    "--exit-zero", is_flag=True, help="End with 0 also if rows differ, so that only a failure does not."
)
def diff(old: Path, new: Path, format: str, exit_zero: bool) -> int:
    """Compare two folders of tables. The status is 1 if a row was changed or removed."""
    from ledin.tables import difference_text
    from ledin.tables.difference import compared, unread_files

    tables = compared(old, new)
    written = {
        "text": difference_text.as_text,
        "markdown": difference_text.as_markdown,
        "json": difference_text.as_json,
    }
    show(written[format](tables), format)
    if unread := unread_files(old, new):
        click.echo(f"\n{difference_text.unread_note(unread)}", err=format != "markdown")
    return 0 if exit_zero or all(one.is_harmless for one in tables.values()) else 1


def _kernel(is_wanted: bool) -> "AbstractContextManager[Kernel | None]":
    if not is_wanted:
        return nullcontext()
    from ledin.lean.kernel import kernel

    return kernel()


@click.command()
@_out
@click.option("--port", type=click.IntRange(0, 65535), default=8000, show_default=True, metavar="PORT")
@click.option(
    "--watch", is_flag=True, help="Build now, and again when the catalog or a file beside it changes."
)
@_catalog
@_generator
@click.option(
    "--solver", is_flag=True, help="With --watch, build with the solver. A site that has it keeps it."
)
def serve(out: Path, port: int, watch: bool, catalog: Path | None, generator: str, solver: bool) -> None:
    """Preview the built site on localhost."""
    from contextlib import suppress
    from threading import Thread

    from ledin.site.server import local_server

    site = out / "site"
    if not watch and (catalog or solver or generator != "mkdocs"):
        raise InputError("--catalog, --generator and --solver go only with --watch")
    if not watch and not (site / "index.html").is_file():
        raise InputError(f"{site} holds no site yet; run `ledin build` first")
    try:
        server = local_server(site, port)
    except OSError as error:
        raise InputError(f"cannot use port {port}: {error.strerror}; choose another with --port") from error
    serving = f"Serving {site} at http://127.0.0.1:{server.server_port}/ until Ctrl+C"
    with server, suppress(KeyboardInterrupt):
        if not watch:
            click.echo(serving)
            server.serve_forever()
            return
        watcher = _watcher(catalog, out, generator, solver)
        watcher.build()
        Thread(target=server.serve_forever, daemon=True).start()
        click.echo(serving)
        watcher.watch()


def _watcher(catalog: Path | None, out: Path, generator: str, solver: bool) -> "Watcher":
    from ledin.site.watch import Watcher

    source = catalog or Path("data", "catalog.toml")  # it is watched even before it exists
    arguments = [f"--out={out}", f"--generator={generator}"]
    if catalog:
        arguments.append(f"--catalog={catalog}")
    if solver or (out / "site" / "solve" / "runtime").is_dir():
        arguments.append("--solver")
    return Watcher(source, arguments)


@click.command()
@_out
@click.option(
    "--source", metavar="URL", help="What the workflow gives to pip. Default: where this copy came from."
)
def init(out: Path, source: str | None) -> None:
    """Write a starter catalog and a workflow that publishes it."""
    from ledin.starter import write_starter

    for line in write_starter(out, source):
        click.echo(line)


def _tables_summary(folder: Path) -> str:
    from ledin.tables.datapackage import row_counts

    counts = row_counts(folder)
    return f"Tables: {folder} ({len(counts)} tables, {sum(counts.values()):,} rows, {_size(folder)})"


def _sizes(folder: Path) -> list[int]:
    from ledin.work.seal import files_in

    return [(folder / name).stat().st_size for name in files_in(folder)]


def _size(folder: Path) -> str:
    sizes = _sizes(folder)
    return f"{len(sizes):,} files, {sum(sizes) / 1e6:,.1f} MB"
