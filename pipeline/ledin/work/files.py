"""Puts files into a folder that is being built."""

import os
import shutil
from collections.abc import Iterable
from pathlib import Path

from ledin.work.seal import files_in


def write_text(path: Path, text: str) -> None:
    """UTF-8 with plain line ends, on every system."""
    try:
        path.write_bytes(text.encode())
    except FileNotFoundError:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text.encode())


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
