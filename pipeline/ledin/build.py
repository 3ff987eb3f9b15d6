"""The whole path: catalog → tables → proof → pages → site. Nothing is published until all has passed."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ledin.catalog import Catalog
from ledin.catalog.labels import contradictions
from ledin.errors import InputError
from ledin.lean.kernel import Kernel
from ledin.site.static import add_static
from ledin.site.wishes import Wishes
from ledin.tables.schema import FORMATS
from ledin.tables.write.table_files import write_tables
from ledin.work.inputs import Inputs, snapshot
from ledin.work.pool import workers
from ledin.work.progress import say
from ledin.work.seal import fingerprint, is_current, seal, sealed_files
from ledin.work.tasks import Runner
from ledin.work.workspace import Workspace, workspace


def compute(catalog: Catalog, out: Path, formats: Collection[str]) -> Path:
    """Write the tables, and return their folder."""
    inputs = snapshot()
    _warn_of_labels(catalog)
    with workspace(out, with_site=False) as space:
        if is_current(space.tables, _tables_source(catalog, formats, inputs)):
            say("Nothing has changed")
            return space.tables
        with _running(space, inputs, cache=None) as runner:
            tables = _fresh_tables(catalog, formats, inputs, runner)
        space.require_ours(with_site=False)
        _tell_of_lost_rows(space.tables, tables)
        space.publish(tables, space.tables)
        return space.tables


def build(wishes: Wishes, out: Path, lean: Kernel | None = None) -> tuple[Path, Path]:
    """Write and prove the tables, build the site, and return the folders of both."""
    catalog, archives = wishes.catalog, wishes.archives
    inputs = snapshot(map(wishes.beside, ("static", "pages")), wishes.generator)
    tables_source = _tables_source(catalog, FORMATS, inputs)
    solver = archives and (bool(archives.library), bool(archives.package))
    site_source = fingerprint(tables_source, inputs.site, wishes.site_url, lean and lean.version, solver)
    _warn_of_labels(catalog)
    with workspace(out, with_site=True) as space:
        tables_are_current = is_current(space.tables, tables_source)
        if tables_are_current and space.pages.is_dir() and is_current(space.site, site_source):
            say("Nothing has changed")
            return space.tables, space.site
        space.cache.mkdir(exist_ok=True)
        with _running(space, inputs, space.cache.resolve()) as runner:
            # Imported here, so that neither a build with nothing to do nor a new worker loads them.
            from ledin.site.assembly import proven_site
            from ledin.site.own_pages import check_links, read_own_pages
            from ledin.site.render import render

            own, pages = read_own_pages(wishes.beside("pages")), space.scratch / "pages"
            tables = (
                space.tables.resolve()
                if tables_are_current
                else _fresh_tables(catalog, FORMATS, inputs, runner)
            )
            rendered = render(tables, pages, runner, inputs.design, wishes, own, bool(lean))
            is_complete = not lean or _checked_by_lean(tables, pages, runner, lean, inputs)
            site, hashes = proven_site(tables, pages, rendered, runner, inputs.design, wishes)
        add_static(wishes.beside("static"), site, pages)
        check_links(own, site)
        inputs.require_unchanged()
        seal(site, site_source if is_complete else "incomplete", hashes)
        space.require_ours(with_site=True)
        if not tables_are_current:
            _tell_of_lost_rows(space.tables, tables)
            space.publish(tables, space.tables)
        _tell_of_lost_pages(space.site, site)
        space.publish(pages, space.pages)
        space.publish(site, space.site)
        runner.prune(keep_version=inputs.code)
        return space.tables, space.site


@contextmanager
def _running(space: Workspace, inputs: Inputs, cache: Path | None) -> Iterator[Runner]:
    """What was finished stays in the cache, also if a later stage fails."""
    with workers() as pool:
        runner = Runner(pool, space.scratch, cache, lambda: not inputs.changed())
        try:
            yield runner
        finally:
            runner.record()


def _tables_source(catalog: Catalog, formats: Collection[str], inputs: Inputs) -> str:
    return fingerprint(catalog, sorted(formats), inputs.code)


def _fresh_tables(catalog: Catalog, formats: Collection[str], inputs: Inputs, runner: Runner) -> Path:
    folder = runner.scratch / "tables"
    hashes = write_tables(catalog, formats, folder, runner, inputs.code)
    inputs.require_unchanged()
    seal(folder, _tables_source(catalog, formats, inputs), hashes)
    return folder


def _checked_by_lean(tables: Path, pages: Path, runner: Runner, lean: Kernel, inputs: Inputs) -> bool:
    """Marks the pages, and says whether Lean came to the end of every file."""
    from ledin.lean.marks import publish_lean
    from ledin.lean.stored import check_tables

    checked = check_tables(tables, runner, lean, inputs.code)
    say(checked.summary())
    publish_lean(checked, tables, pages)
    return checked.is_complete


def _warn_of_labels(catalog: Catalog) -> None:
    for line in contradictions(catalog):
        say(f"warning: {line}")


def _tell_of_lost_rows(old: Path, new: Path) -> None:
    from ledin.tables.difference import compared
    from ledin.tables.difference_text import losses

    with suppress(InputError):  # there are no earlier tables, or none that can be read
        if lines := losses(compared(old, new)):
            say("\n  ".join(["Against the tables that this replaces:", *lines]))


def _tell_of_lost_pages(old: Path, new: Path) -> None:
    names = sorted(sealed_files(old).keys() - sealed_files(new).keys())
    if lost := [name.removesuffix("index.html") for name in names if name.endswith("/index.html")]:
        say(f"Pages that are gone: {', '.join(lost[:5])}" + f" and {len(lost) - 5:,} more" * (len(lost) > 5))
