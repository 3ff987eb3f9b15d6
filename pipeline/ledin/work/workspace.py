"""The folder DIR/.ledin, where a build works until its results are whole and can take the old ones' place."""

import ctypes
import os
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from filelock import BaseFileLock, FileLock, Timeout

from ledin.errors import BuildError, InputError
from ledin.work.progress import say
from ledin.work.seal import require_ours


@dataclass(frozen=True)
class Workspace:
    out: Path
    scratch: Path  # this build's own, so that nothing left running by a killed one can write into it

    @property
    def tables(self) -> Path:
        return self.out / "data" / "tables"

    @property
    def site(self) -> Path:
        return self.out / "site"

    @property
    def pages(self) -> Path:
        return self.out / ".ledin" / "pages"

    @property
    def cache(self) -> Path:
        return self.out / ".ledin" / "cache"

    def require_ours(self, with_site: bool) -> None:
        require_ours(self.tables)
        if with_site:
            require_ours(
                self.site, "to publish a file, put it in a folder static/ beside the catalog, or else "
            )

    def publish(self, finished: Path, target: Path) -> None:
        """Put a finished folder in the place of `target`. The old one ends in the scratch folder."""
        place = target.resolve()
        place.parent.mkdir(parents=True, exist_ok=True)
        if not place.exists():
            finished.rename(place)
        elif not _exchange(finished, place):
            place.rename(self._set_aside(target))
            try:
                finished.rename(place)
            finally:
                self.recover()

    def recover(self) -> None:
        """Undo a replacement that stopped between its two steps."""
        for target in (self.tables, self.site, self.pages):
            if (old := self._set_aside(target)).exists():
                old.rename(self.scratch / old.name if target.exists() else target.resolve())

    def _set_aside(self, target: Path) -> Path:
        return self.out / ".ledin" / f"previous-{target.name}"


@contextmanager
def workspace(out: Path, with_site: bool) -> Iterator[Workspace]:
    """Yield the workspace of `out` under its lock, cleared up after any killed build.

    Raises InputError if a folder that the build would replace is not ours.
    """
    home = out / ".ledin"
    try:
        home.mkdir(parents=True, exist_ok=True)
    except (NotADirectoryError, FileExistsError) as error:
        raise InputError(f"{out} cannot hold a build: a file is in the way of {home}") from error
    lock = _locked(home)
    try:
        _clear_scratch(home)
        space = Workspace(out, Path(tempfile.mkdtemp(prefix="run-", dir=home)).resolve())
        space.recover()
        space.require_ours(with_site)
        _require_one_file_system(space.tables, home)
        if with_site:
            _require_one_file_system(space.site, home)
        yield space
    finally:
        _clear_scratch(home)
        lock.release()


def _locked(home: Path) -> BaseFileLock:
    lock = FileLock(home / "lock")
    try:
        lock.acquire(blocking=False)
    except Timeout:
        say(f"Waiting for another build into {home.parent}")
        lock.acquire()
    return lock


def _require_one_file_system(target: Path, home: Path) -> None:
    nearest = next(path for path in (target, *target.parents) if path.exists())
    if nearest.stat().st_dev != home.stat().st_dev:
        raise BuildError(f"{target} and {home} must be on one file system, to be replaced in one step")


def _clear_scratch(home: Path) -> None:
    for folder in home.glob("run-*"):
        shutil.rmtree(folder, ignore_errors=True)


def _exchange(first: Path, second: Path) -> bool:
    """Swap two folders in one step, where the system can (Linux's renameat2)."""
    call = getattr(ctypes.CDLL(None), "renameat2", None) if sys.platform == "linux" else None
    at_current_folder, exchange = -100, 2
    return bool(
        call
        and not call(at_current_folder, os.fsencode(first), at_current_folder, os.fsencode(second), exchange)
    )
