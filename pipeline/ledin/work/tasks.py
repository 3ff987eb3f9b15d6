"""Tasks that each fill a folder, run on the workers or found in a cache."""

import shutil
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from ledin.work.pool import in_order
from ledin.work.progress import progress
from ledin.work.seal import SEAL, fingerprint, is_current, seal

COSTLY = "lean"  # starts the version of tasks that a build keeps even when it does not run them
_SECONDS_AT_RISK = 5  # of finished work, should the build be killed


@dataclass(frozen=True)
class Task:
    """function(folder, *arguments). What it writes follows from the arguments' repr and from the code."""

    function: Callable[..., None]
    arguments: tuple[object, ...]


@dataclass
class Runner:
    """A new entry of the cache counts only once `record` has given it its seal."""

    pool: Executor
    scratch: Path
    cache: Path | None = None
    may_record: Callable[[], bool] = lambda: True  # false if what the tasks read has been edited
    _used: set[Path] = field(default_factory=set)
    _unrecorded: set[Path] = field(default_factory=set)
    _recorded_at: float = field(default_factory=time.monotonic)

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
            if not self.cache:
                shutil.rmtree(folder)
                continue
            self._used.add(folder)
            self._unrecorded.add(folder)
            if time.monotonic() - self._recorded_at > _SECONDS_AT_RISK:
                self.record()

    def record(self) -> None:
        if self._unrecorded and self.may_record():
            for folder in self._unrecorded:
                with suppress(FileNotFoundError):  # it came from the cache, or is distrusted
                    _waiting_seal(self.scratch, folder).replace(folder / SEAL)
        self._unrecorded.clear()
        self._recorded_at = time.monotonic()

    def distrust(self, folder: Path) -> None:
        """Have the next build work it out again."""
        for path in (folder / SEAL, _waiting_seal(self.scratch, folder)):
            path.unlink(missing_ok=True)

    def distrust_used(self) -> None:
        for folder in self._used:
            if not folder.name.startswith(COSTLY):
                self.distrust(folder)

    def prune(self, keep_version: str) -> None:
        """Drop what this run did not use, but for the tables or the costly work if it skipped them whole."""
        stages = (_prefix(keep_version), COSTLY)
        skipped = tuple(
            one for one in stages if not any(folder.name.startswith(one) for folder in self._used)
        )
        for folder in self.cache.iterdir() if self.cache else ():
            if folder not in self._used and not folder.name.startswith(skipped):
                shutil.rmtree(folder, ignore_errors=True)


def _waiting_seal(scratch: Path, entry: Path) -> Path:
    return scratch / f"{entry.name}.seal"


def _prefix(version: str) -> str:
    return version[:12] + "-"


def _perform(scratch: Path, cache: Path | None, version: str, inputs: tuple[Path, ...], task: Task) -> Path:
    key = fingerprint(version, task.function.__qualname__, task.arguments)
    entry = cache / (_prefix(version) + key[:32]) if cache else None
    if entry and (_waiting_seal(scratch, entry).exists() or is_current(entry, key)):
        return entry
    folder = Path(tempfile.mkdtemp(dir=scratch))
    task.function(folder, *inputs, *task.arguments)
    if not entry:
        return folder
    seal(folder, key)
    held = (folder / SEAL).rename(folder.with_suffix(".held"))
    shutil.rmtree(entry, ignore_errors=True)
    folder.rename(entry)
    held.replace(_waiting_seal(scratch, entry))
    return entry
