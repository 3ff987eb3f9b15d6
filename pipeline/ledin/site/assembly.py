"""From proven or unproven tables to a finished site, with the stages overlapping to use every core.

In order, the stages are: render the pages, run the generator, prove the rows, write the proofs, and add the
files that are only copied. Here the workers write the proofs and those files while the generator runs, and
this process meanwhile proves the tables of numbers.
"""

from pathlib import Path

from ledin.errors import BuildError
from ledin.identities.box.examples import answered_examples
from ledin.identities.pages.proofs import proof_tasks
from ledin.site.generator import generating
from ledin.site.render import Rendered, write_extras
from ledin.site.search.search_box import finish_index
from ledin.site.wishes import Wishes
from ledin.tables.datapackage import row_counts
from ledin.tables.prove.verify import verify
from ledin.work.files import link_files
from ledin.work.pool import Overflow, give_way
from ledin.work.progress import say
from ledin.work.seal import files_in, sha256
from ledin.work.tasks import Runner


def proven_site(
    tables: Path, pages: Path, rendered: Rendered, runner: Runner, design: str, wishes: Wishes
) -> tuple[Path, dict[str, str]]:
    """The site, and the hashes of most of its files. Raises BuildError unless every row is proven."""
    extras = pages.with_name("extras")
    with generating(pages, wishes, rendered) as site:
        give_way()
        written = runner.pool.submit(_write_extras, tables, rendered, extras, wishes)
        tasks, covered = proof_tasks(tables)
        proofs = runner.run(tasks, "Writing the proofs", design)
        try:
            proven, stored = verify(tables, Overflow(runner.pool), covered), row_counts(tables)
        except BuildError:
            runner.distrust_used()  # the cache may hold what failed
            raise
        if any(stored[name] != count for name, count in proven.items()):
            raise BuildError("the counts on the pages differ from the rows that were proven")
        written.result()
    finish_index(site, rendered.tagged)
    for folder in (pages, site):
        link_files(extras, folder)
    hashes = {name: sha256(site / name) for name in files_in(site)}
    for folder in proofs:
        link_files(folder, pages, names := files_in(folder))
        link_files(folder, site, names)
    say(f"Proved {sum(proven.values()):,} rows")
    return site, hashes


def _write_extras(tables: Path, rendered: Rendered, folder: Path, wishes: Wishes) -> None:
    write_extras(tables, rendered, folder, wishes.catalog.site, answered_examples(tables))
