"""Puts files in place: into a folder that is being built, or whole or not at all."""

import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from ledin.errors import InputError
from ledin.work.seal import files_in

BUFFER_BYTES = 1 << 20


def write_text(path: Path, text: str) -> None:
    """UTF-8 with plain line ends, on every system."""
    try:
        path.write_bytes(text.encode())
    except FileNotFoundError:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text.encode())


@contextmanager
def replacing(path: Path) -> Iterator[IO[bytes]]:
    """Yield a file that takes the place of `path` once it is whole.

    A device or a pipe is written directly.
    """
    target = path.resolve()
    if path.is_dir():
        raise InputError(f"{path} cannot be written: it is a folder")
    if not target.parent.is_dir():
        raise InputError(f"{path} cannot be written: its folder does not exist")
    if path.exists() and not path.is_file():
        with path.open("wb") as file:
            yield file
        return
    partial = target.with_name(f".ledin-{os.getpid()}.part")
    try:
        with partial.open("wb", buffering=BUFFER_BYTES) as file:
            yield file
        if target.exists():
            shutil.copymode(target, partial)
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)


def link_files(source: Path, target: Path, names: Iterable[str] | None = None) -> None:
    """All files of `source`, or those named. Neither copy may be written to afterwards."""
    listed = files_in(source) if names is None else list(names)
    for parent in {name.rpartition("/")[0] for name in listed}:
        (target / parent).mkdir(parents=True, exist_ok=True)
    for name in listed:
        try:
            os.link(f"{source}/{name}", f"{target}/{name}")
        except OSError:  # a file system without hard links
            shutil.copyfile(source / name, target / name)
