"""The whole path: catalog → tables → proof → pages → site. Nothing is published until all has passed."""

import shutil
from collections.abc import Collection
from importlib.metadata import version
from pathlib import Path

from ledin import resources
from ledin.catalog import Catalog
from ledin.errors import BuildError
from ledin.lean.kernel import Kernel
from ledin.site.runtime.fetch import Archives
from ledin.site.static import add_static, static_hashes
from ledin.tables.datapackage import row_counts
from ledin.tables.schema import FORMATS
from ledin.tables.write.table_files import write_tables
from ledin.work.files import link_files
from ledin.work.pool import Overflow, give_way, workers
from ledin.work.progress import say
from ledin.work.seal import files_in, fingerprint, is_current, seal, sha256
from ledin.work.tasks import Runner
from ledin.work.workspace import Workspace, workspace

_SITE_LIBRARIES = ("jinja2", "latex2mathml", "markdown", "pygments", "pymdown-extensions")
_GENERATORS = {"mkdocs": ("mkdocs", "mkdocs-material"), "zensical": ("zensical",)}


def compute(catalog: Catalog, out: Path, formats: Collection[str]) -> Path:
    """Write the tables, and return their folder."""
    code = _code_version()
    with workspace(out, with_site=False) as space:
        if is_current(space.tables, _tables_source(catalog, formats, code)):
            say("Nothing has changed")
        else:
            with workers() as pool:
                tables = _fresh_tables(catalog, formats, code, space, Runner(pool, space.scratch))
            space.require_ours(with_site=False)
            space.publish(tables, space.tables)
        return space.tables


def build(
    catalog: Catalog,
    out: Path,
    site_url: str,
    generator: str,
    static: Path,
    archives: Archives | None,
    lean: Kernel | None = None,
) -> tuple[Path, Path]:
    """Write and prove the tables, build the site, and return the folders of both."""
    code = _code_version()
    design = fingerprint(
        code,
        [_hashes(folder) for folder in (resources.TEMPLATES, resources.SITE_SOURCES)],
        [sha256(path) for path in (resources.MKDOCS_CONFIG, resources.PUBLISHED_TERMS)],
        [version(name) for name in _SITE_LIBRARIES],
    )
    tables_source = _tables_source(catalog, FORMATS, code)
    site_source = fingerprint(
        tables_source,
        design,
        site_url,
        lean and lean.version,
        archives and (bool(archives.library), bool(archives.package)),
        static_hashes(static),
        [version(name) for name in _GENERATORS[generator]],
    )
    with workspace(out, with_site=True) as space:
        tables_are_current = is_current(space.tables, tables_source)
        if tables_are_current and space.pages.is_dir() and is_current(space.site, site_source):
            say("Nothing has changed")
            return space.tables, space.site
        space.cache.mkdir(exist_ok=True)
        with workers() as pool:
            runner = Runner(pool, space.scratch, space.cache.resolve())
            tables = (
                space.tables.resolve()
                if tables_are_current
                else _fresh_tables(catalog, FORMATS, code, space, runner)
            )
            pages, site, hashes = _proven_site(
                tables, space, runner, design, catalog, site_url, generator, archives, lean
            )
        add_static(static, site, pages)
        seal(site, site_source, hashes)
        space.require_ours(with_site=True)
        if not tables_are_current:
            space.publish(tables, space.tables)
        space.publish(pages, space.pages)
        space.publish(site, space.site)
        runner.prune(keep_version=code)
        return space.tables, space.site


def _fresh_tables(
    catalog: Catalog, formats: Collection[str], code: str, space: Workspace, runner: Runner
) -> Path:
    folder = space.scratch / "tables"
    hashes = write_tables(catalog, formats, folder, runner, code)
    seal(folder, _tables_source(catalog, formats, code), hashes)
    return folder


def _proven_site(
    tables: Path,
    space: Workspace,
    runner: Runner,
    design: str,
    catalog: Catalog,
    site_url: str,
    generator: str,
    archives: Archives | None,
    lean: Kernel | None,
) -> tuple[Path, Path, dict[str, str]]:
    """The pages, the site, and the hashes of most of its files.

    While the generator runs and the workers write the proofs, this process proves the tables of numbers, and
    then finishes the generator's site.
    """
    # Imported here, as a build with nothing to do should not wait for pyarrow and jinja2.
    from ledin.site.generator import generating
    from ledin.site.pages.proofs import proof_tasks
    from ledin.site.render import render, write_extras
    from ledin.site.search.examples import answered_examples
    from ledin.site.search.search_box import finish_index
    from ledin.tables.prove.verify import verify

    pages, extras = space.scratch / "pages", space.scratch / "extras"
    try:
        examples = runner.pool.submit(answered_examples, tables)
        rendered = render(tables, pages, runner, design, catalog, site_url, archives, bool(lean))
        if lean:
            from ledin.lean.stored import check_tables
            from ledin.site.lean_marks import publish_lean

            say((checked := check_tables(tables, runner, lean, _code_version())).summary())
            publish_lean(checked, tables, pages)
        with generating(generator, pages, site_url) as site:
            give_way()
            written = runner.pool.submit(
                write_extras, tables, rendered, extras, catalog.site, examples.result()
            )
            tasks, covered = proof_tasks(tables)
            proofs = runner.run(tasks, "Writing the proofs", design)
            proven, stored = verify(tables, Overflow(runner.pool), covered), row_counts(tables)
            if any(stored[name] != count for name, count in proven.items()):
                raise BuildError("the counts on the pages differ from the rows that were proven")
            written.result()
        finish_index(site, rendered.tagged)
        for folder in (pages, site):
            link_files(extras, folder)
        hashes = dict(_hashes(site))
        for folder in proofs:
            link_files(folder, pages, names := files_in(folder))
            link_files(folder, site, names)
    except BuildError:
        shutil.rmtree(space.cache, ignore_errors=True)  # it may hold what failed
        raise
    say(f"Proved {sum(proven.values()):,} rows")
    return pages, site, hashes


def _tables_source(catalog: Catalog, formats: Collection[str], code: str) -> str:
    return fingerprint(catalog, sorted(formats), code)


def _code_version() -> str:
    return fingerprint(_hashes(resources.PACKAGE), version("python-flint"), version("pyarrow"))


def _hashes(folder: Path) -> list[tuple[str, str]]:
    names = (
        name for name in files_in(folder) if "__pycache__" not in name and not name.startswith("bundled/")
    )
    return [(name, sha256(folder / name)) for name in names]
