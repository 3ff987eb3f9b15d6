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
_VERSION_DIGITS = 12  # of the two fingerprints in the name of a folder
_KEY_DIGITS = 32


@dataclass(frozen=True)
class Task:
    """function(folder, *arguments). What it writes follows from the arguments' repr and from the code."""

    function: Callable[..., None]
    arguments: tuple[object, ...]


@dataclass(frozen=True)
class CacheEntry:
    """One folder of the cache. Its seal waits in the scratch folder until the build records it."""

    scratch: Path
    cache: Path
    version: str
    key: str

    @property
    def folder(self) -> Path:
        return self.cache / (_prefix(self.version) + self.key[:_KEY_DIGITS])

    def is_filled(self) -> bool:
        return _waiting_seal(self.scratch, self.folder).exists() or is_current(self.folder, self.key)

    def fill(self, finished: Path) -> None:
        """Move a finished folder here."""
        seal(finished, self.key)
        held = (finished / SEAL).rename(finished.with_suffix(".held"))
        shutil.rmtree(self.folder, ignore_errors=True)
        finished.rename(self.folder)
        held.replace(_waiting_seal(self.scratch, self.folder))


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
        """Return the folder of each task, in order and valid until the next.

        `version` stands for the code. `inputs` go before each task's arguments, and are no part of its key.
        A cache keeps every folder anyway, so with one all tasks start now, and none waits to be asked for.
        """
        perform = partial(_perform, self.scratch, self.cache, version, inputs)
        folders = self.pool.map(perform, tasks) if self.cache else in_order(self.pool, perform, tasks)
        return self._handed_on(progress(folders, label, len(tasks))) if tasks else iter(())

    def entry(self, version: str, *key: object) -> "CacheEntry":
        """Return the place in the cache for work that this process does itself.

        `key` names all that it reads.
        """
        assert self.cache
        entry = CacheEntry(self.scratch, self.cache, version, fingerprint(version, key))
        self._used.add(entry.folder)
        self._unrecorded.add(entry.folder)
        return entry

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
    return version[:_VERSION_DIGITS] + "-"


def _perform(scratch: Path, cache: Path | None, version: str, inputs: tuple[Path, ...], task: Task) -> Path:
    """Return the task's folder: from the cache, or else after running it."""
    key = fingerprint(version, task.function.__qualname__, task.arguments)
    entry = CacheEntry(scratch, cache, version, key) if cache else None
    if entry and entry.is_filled():
        return entry.folder
    folder = Path(tempfile.mkdtemp(dir=scratch))
    task.function(folder, *inputs, *task.arguments)
    if not entry:
        return folder
    entry.fill(folder)
    return entry.folder
