"""The whole path: catalog → tables → proof → pages → site. Nothing is published until all has passed.

The stages know only the tables of sums. Here, and nowhere else, they are handed the annex: the entries for
identities, statements and periods. It is imported only where a catalog or a folder of tables has such rows,
and for a site, whose box stands on it.
"""

from collections.abc import Collection, Iterator
from concurrent.futures import Executor
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from ledin.catalog import Catalog, Entry, Identity, read_catalog
from ledin.catalog.fields import Fields
from ledin.catalog.labels import contradictions
from ledin.catalog.model import Facts
from ledin.errors import InputError
from ledin.site.static import add_static
from ledin.site.wishes import Wishes, own_files
from ledin.tables.read.table_files import files_of
from ledin.tables.schema import FORMATS, NUMBERED
from ledin.tables.write import plan
from ledin.tables.write.table_files import write_tables
from ledin.work.inputs import Inputs, snapshot
from ledin.work.pool import workers
from ledin.work.progress import say
from ledin.work.seal import fingerprint, is_current, seal, sealed_files
from ledin.work.tasks import Runner
from ledin.work.workspace import Workspace, workspace

if TYPE_CHECKING:
    from ledin.lean.kernel import Kernel

_LOST_PAGES_SHOWN = 5


def whole_catalog(path: Path) -> Catalog:
    """Return the catalog in this file, with its identities and facts."""
    return read_catalog(path, read_annex=_read_annex)


def compute(catalog: Catalog, source: Path, out: Path, formats: Collection[str]) -> Path:
    """Write the tables of the catalog, which was read from the file `source`, and return their folder."""
    inputs = snapshot(source)
    _warn_of_labels(catalog)
    with workspace(out, with_site=False) as space:
        if is_current(space.tables, _tables_source(catalog, formats, inputs)):
            say("Nothing has changed")
            return space.tables
        with _running(space, inputs, cache=None) as runner:
            tables = _fresh_tables(catalog, formats, inputs, runner)
        space.require_ours(with_site=False)
        _publish_tables(space, tables)
        return space.tables


def prove(folder: Path, pool: Executor) -> dict[str, int]:
    """Prove every table in a folder, and return the number of rows in each."""
    from ledin.tables.prove.verify import verify

    if not any(files_of(table, folder) for table in NUMBERED):
        return verify(folder, pool, provers={})
    from ledin.identities.rows.proofs import PROVERS

    return verify(folder, pool, PROVERS)


def build(wishes: Wishes, out: Path, lean: "Kernel | None" = None) -> tuple[Path, Path]:
    """Write and prove the tables, build the site, and return the folders of both."""
    inputs = snapshot(wishes.source, own_files(wishes.source), wishes.generator)
    tables_source = _tables_source(wishes.catalog, FORMATS, inputs)
    solver = wishes.archives and (bool(wishes.archives.library), bool(wishes.archives.package))
    site_source = fingerprint(tables_source, inputs.site, wishes.site_url, lean and lean.version, solver)
    _warn_of_labels(wishes.catalog)
    with workspace(out, with_site=True) as space:
        tables_are_current = is_current(space.tables, tables_source)
        if tables_are_current and space.pages.is_dir() and is_current(space.site, site_source):
            say("Nothing has changed")
            return space.tables, space.site
        space.cache.mkdir(exist_ok=True)
        with _running(space, inputs, space.cache.resolve()) as runner:
            if tables_are_current:
                tables = space.tables.resolve()
            else:
                tables = _fresh_tables(wishes.catalog, FORMATS, inputs, runner)
            pages, site, is_complete = _fresh_site(tables, wishes, inputs, runner, lean)
        inputs.require_unchanged()
        seal(site, site_source if is_complete else "incomplete")
        space.require_ours(with_site=True)
        if not tables_are_current:
            _publish_tables(space, tables)
        _tell_of_lost_pages(space.site, site)
        space.publish(pages, space.pages)
        space.publish(site, space.site)
        runner.prune(keep_version=inputs.code)
        return space.tables, space.site


def _read_annex(top: Fields, entries: list[Entry]) -> tuple[tuple[Identity, ...], Facts]:
    identities: tuple[Identity, ...] = ()
    facts = Facts()
    if top.values.keys() & {"identity", "identities"}:
        from ledin.identities.catalog.identities import read_identities

        identities = read_identities(top, entries)
    if top.values.keys() & {"statement", "facts"}:
        from ledin.identities.catalog.facts import read_facts

        facts = read_facts(top, entries)
    return identities, facts


def _writers(catalog: Catalog) -> plan.Writers:
    if not catalog.has_annex_rows:
        return plan.WRITERS
    from ledin.identities.rows import plan as annex

    return plan.WRITERS | annex.WRITERS


def _fresh_tables(catalog: Catalog, formats: Collection[str], inputs: Inputs, runner: Runner) -> Path:
    folder = runner.scratch / "tables"
    hashes = write_tables(catalog, _writers(catalog), formats, folder, runner, inputs.code)
    inputs.require_unchanged()
    seal(folder, _tables_source(catalog, formats, inputs), hashes)
    return folder


def _fresh_site(
    tables: Path, wishes: Wishes, inputs: Inputs, runner: Runner, lean: "Kernel | None"
) -> tuple[Path, Path, bool]:
    """Return the rendered pages, the proven site, and whether Lean ended every check asked of it."""
    # Imported here, so that neither a build with nothing to do nor a new worker loads them.
    from ledin.identities.site import SiteAnnex
    from ledin.site.assembly import proven_site
    from ledin.site.own_links import settle_links
    from ledin.site.own_pages import read_own_pages
    from ledin.site.plan import Stored
    from ledin.site.render import render
    from ledin.site.settings import own_settings

    own_settings(wishes.beside("mkdocs.yml"))  # so that a flaw in it shows before the pages are rendered
    own = read_own_pages(wishes.beside("pages"))
    stored = Stored(tables, wishes.catalog)
    annex = SiteAnnex(stored, wishes.catalog)
    rendered = render(stored, annex, runner, inputs.design, wishes, own, has_lean=bool(lean))
    is_complete = _checked_by_lean(tables, rendered.pages, runner, lean, inputs) if lean else True
    site = proven_site(stored, annex, rendered, runner, inputs, wishes)
    add_static(wishes.beside("static"), site, rendered.pages)
    settle_links(own, site, wishes.site_url)
    return rendered.pages, site, is_complete


def _checked_by_lean(tables: Path, pages: Path, runner: Runner, lean: "Kernel", inputs: Inputs) -> bool:
    """Mark the rows that Lean accepts on the pages, and return whether it came to the end of every file."""
    from ledin.lean.marks import publish_lean
    from ledin.lean.stored import check_tables

    checked = check_tables(tables, runner, lean, inputs.code)
    say(checked.summary())
    publish_lean(checked, tables, pages)
    return checked.is_complete


@contextmanager
def _running(space: Workspace, inputs: Inputs, cache: Path | None) -> Iterator[Runner]:
    """Yield a runner of tasks. What was finished stays in the cache, also if a later stage fails."""
    with workers() as pool:
        runner = Runner(pool, space.scratch, cache, lambda: not inputs.changed())
        try:
            yield runner
        finally:
            runner.record()


def _tables_source(catalog: Catalog, formats: Collection[str], inputs: Inputs) -> str:
    return fingerprint(catalog, sorted(formats), inputs.code)


def _warn_of_labels(catalog: Catalog) -> None:
    for line in contradictions(catalog):
        say(f"warning: {line}")


def _publish_tables(space: Workspace, tables: Path) -> None:
    """Put the new tables in place, and say which rows of the old ones they change or lack."""
    from ledin.tables.difference import compared
    from ledin.tables.difference_text import losses

    with suppress(InputError):  # there are no earlier tables, or none that can be read
        if lines := losses(compared(space.tables, tables)):
            say("\n  ".join(["Against the tables that this replaces:", *lines]))
    space.publish(tables, space.tables)


def _tell_of_lost_pages(old: Path, new: Path) -> None:
    names = sorted(sealed_files(old).keys() - sealed_files(new).keys())
    lost = [name.removesuffix("index.html") for name in names if name.endswith("/index.html")]
    if lost:
        more = f" and {len(lost) - _LOST_PAGES_SHOWN:,} more" if len(lost) > _LOST_PAGES_SHOWN else ""
        say(f"Pages that are gone: {', '.join(lost[:_LOST_PAGES_SHOWN])}{more}")
