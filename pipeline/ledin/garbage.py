"""Rows and trees are many small tuples that need no search for cycles, so that search may be rare."""

import atexit
import gc
from collections.abc import Iterator
from contextlib import contextmanager

OBJECTS_BETWEEN_COLLECTIONS = 50_000


@contextmanager
def rare_collections() -> Iterator[None]:
    """The caller's own setting holds again afterwards."""
    thresholds = gc.get_threshold()
    gc.set_threshold(thresholds[0] and max(thresholds[0], OBJECTS_BETWEEN_COLLECTIONS))
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)


def no_collections_at_exit() -> None:
    """Spare a command the searches with which Python ends, which take a twentieth of a short run."""
    atexit.register(gc.freeze)
