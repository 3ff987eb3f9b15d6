"""What every public function that works with FLINT's balls or the prover passes through."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from threading import RLock

from flint import ctx

from ledin.errors import Fault, FaultError
from ledin.garbage import rare_collections

_locks = [RLock()]
if hasattr(os, "register_at_fork"):  # another thread may hold the lock, and does not live on in the child
    os.register_at_fork(after_in_child=lambda: _locks.append(RLock()))


@contextmanager
def door() -> Iterator[None]:
    """Lets one thread in at a time, as FLINT's precision is global, and hands a Fault on as an InputError."""
    with _locks[-1], ctx.workprec(53), rare_collections():
        try:
            yield
        except Fault as fault:
            raise FaultError(f"undecided: {fault}") from fault
