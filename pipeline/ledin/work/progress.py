"""Progress on standard error: a bar on a terminal, plain lines anywhere else."""

import os
import sys
import time
from collections.abc import Iterable, Iterator
from typing import TypeVar

Item = TypeVar("Item")
_SECONDS_BETWEEN_LINES = 10


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def progress(items: Iterable[Item], label: str, total: int | None = None) -> Iterator[Item]:
    if sys.stderr.isatty() and not os.environ.get("CI"):
        from tqdm import tqdm

        yield from tqdm(items, desc=label, total=total, unit=" steps", dynamic_ncols=True)
        return
    say(label)
    last = time.monotonic()
    for done, item in enumerate(items, 1):
        yield item
        if time.monotonic() - last > _SECONDS_BETWEEN_LINES:
            say(f"{label}: step {done}" + (f" of {total}" if total else ""))
            last = time.monotonic()
