"""From rendered pages to a proven site, with the stages overlapping to use every core.

In order, the stages are: run the generator, prove the rows, write the proofs, and add the files that are only
copied. Here the workers write the proofs and those files while the generator runs, and this process meanwhile
proves the tables of numbers. Each stage comes from the cache if nothing that it reads has changed.
"""

import json
import tempfile
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from ledin.errors import BuildError
from ledin.site.annex import Annex
from ledin.site.downloads.bundles import write_archive, write_ledins_csv
from ledin.site.downloads.wheel import write_wheel
from ledin.site.downloads.workbook import write_workbook
from ledin.site.generator import generating
from ledin.site.plan import Stored
from ledin.site.render import Rendered
from ledin.site.search.lookup_index import key_files, write_index
from ledin.site.summary import saved_pieces
from ledin.site.wishes import Wishes
from ledin.tables.datapackage import row_counts
from ledin.tables.prove.verify import verify
from ledin.tables.schema import Row
from ledin.work.files import link_files
from ledin.work.inputs import Inputs
from ledin.work.pool import Overflow, give_way
from ledin.work.progress import say
from ledin.work.seal import files_in, fingerprint, sealed_files
from ledin.work.tasks import Runner, Task

_COUNTS = "counts.json"


def proven_site(
    stored: Stored, annex: Annex, rendered: Rendered, runner: Runner, inputs: Inputs, wishes: Wishes
) -> Path:
    """Return the folder of the whole site. Raises BuildError unless every row is proven."""
    tables = fingerprint(sealed_files(stored.folder))  # stands for every byte of them
    wheel = runner.scratch / "wheel"
    wheel.mkdir()
    with generating(rendered, wishes, runner, inputs.generator) as site:
        give_way()
        wheel_written = runner.pool.submit(write_wheel, wheel)
        lookup = _start_lookup_index(rendered, runner, inputs.design)
        file_tasks = [*_download_tasks(stored, rendered), *annex.file_tasks(rendered.whole)]
        files = runner.run(
            file_tasks, "Writing the downloads", fingerprint(inputs.design, tables), stored.folder
        )
        proof_tasks, covered = annex.proof_tasks()
        proofs = runner.run(proof_tasks, "Writing the proofs", inputs.proofs)
        count = _prove(stored, annex, covered, runner, inputs.proofs, tables)
        wheel_written.result()
    for folder in chain([wheel], lookup, files, proofs):
        names = files_in(folder)
        link_files(folder, rendered.pages, names)
        link_files(folder, site, names)
    say(f"Proved {count:,} rows")
    return site


def _download_tasks(stored: Stored, rendered: Rendered) -> list[Task]:
    return [
        Task(write_ledins_csv, ()),
        Task(write_archive, (stored.site,)),
        Task(write_workbook, (rendered.whole.shown_ranges(),)),
    ]


def _start_lookup_index(rendered: Rendered, runner: Runner, design: str) -> Iterator[Path]:
    """Start the task of the lookup's index. It reads the pages' folders, whose names are their keys."""
    assert runner.cache
    task = Task(_write_lookup_index, ([folder.name for folder in rendered.folders], rendered.whole.keys))
    return runner.run([task], "Writing the lookup", design, runner.cache)


def _write_lookup_index(folder: Path, cache: Path, names: list[str], keys: int) -> None:
    write_index(saved_pieces(cache / name for name in names), key_files(keys), folder)


def _prove(stored: Stored, annex: Annex, covered: set[Row], runner: Runner, version: str, tables: str) -> int:
    """Prove the rows that are not `covered` by tasks, and return the number of all rows.

    The cache records that files with these very hashes were proven by this very code.
    """
    entry = runner.entry(version, tables)
    if not entry.is_filled():
        try:
            counts = verify(stored.folder, Overflow(runner.pool), annex.provers(), covered)
        except BuildError:
            runner.distrust_used()  # the cache may hold what failed
            raise
        record = Path(tempfile.mkdtemp(dir=runner.scratch))
        (record / _COUNTS).write_text(json.dumps(counts), encoding="ascii")
        entry.fill(record)
    proven: dict[str, int] = json.loads((entry.folder / _COUNTS).read_bytes())
    stated = row_counts(stored.folder)
    if any(stated[name] != count for name, count in proven.items()):
        raise BuildError("the counts on the pages differ from the rows that were proven")
    return sum(proven.values())
