"""Tasks that each fill a folder, run on the workers or found in a cache."""

import shutil
import tempfile
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from ledin.work.pool import in_order
from ledin.work.progress import progress
from ledin.work.seal import fingerprint, is_current, seal


@dataclass(frozen=True)
class Task:
    """function(folder, *arguments). What it writes follows from the arguments' repr and from the code."""

    function: Callable[..., None]
    arguments: tuple[object, ...]


@dataclass
class Runner:
    pool: Executor
    scratch: Path
    cache: Path | None = None
    _used: set[Path] = field(default_factory=set)

    def run(self, tasks: list[Task], label: str, version: str, *inputs: Path) -> Iterator[Path]:
        """The folder of each task, in order and valid until the next.

        `version` stands for the code. `inputs` go before each task's arguments, and are no part of its key.
        A cache keeps every folder anyway, so with one all tasks start now, and none waits to be asked for.
        """
        perform = partial(_perform, self.scratch, self.cache, version, inputs)
        folders = self.pool.map(perform, tasks) if self.cache else in_order(self.pool, perform, tasks)
        return self._handed_on(progress(folders, label, len(tasks))) if tasks else iter(())

    def _handed_on(self, folders: Iterator[Path]) -> Iterator[Path]:
        for folder in folders:
            yield folder
            if self.cache:
                self._used.add(folder)
            else:
                shutil.rmtree(folder)

    def prune(self, keep_version: str) -> None:
        """Drop what this run did not use, but for the entries of a stage that it skipped whole."""
        skipped = not any(folder.name.startswith(_prefix(keep_version)) for folder in self._used)
        for folder in self.cache.iterdir() if self.cache else ():
            if folder not in self._used and not (skipped and folder.name.startswith(_prefix(keep_version))):
                shutil.rmtree(folder, ignore_errors=True)


def _prefix(version: str) -> str:
    return version[:8] + "-"


def _perform(scratch: Path, cache: Path | None, version: str, inputs: tuple[Path, ...], task: Task) -> Path:
    key = fingerprint(version, task.function.__qualname__, task.arguments)
    entry = cache / (_prefix(version) + key[:32]) if cache else None
    if entry and is_current(entry, key):
        return entry
    folder = Path(tempfile.mkdtemp(dir=scratch))
    task.function(folder, *inputs, *task.arguments)
    if not entry:
        return folder
    seal(folder, key)
    shutil.rmtree(entry, ignore_errors=True)
    return folder.rename(entry)
