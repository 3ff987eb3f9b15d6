"""Worker processes that give results in order, hold few at a time, and end with their parent."""

import gc
import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future, InvalidStateError, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager, suppress
from typing import Any, TypeVar

from ledin.errors import BuildError
from ledin.garbage import OBJECTS_BETWEEN_COLLECTIONS, rare_collections

Item = TypeVar("Item")
Result = TypeVar("Result")

_MOST_WORKERS = 60  # Windows allows no more
_NICENESS = 10


def cores() -> int:
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(usable or 1, _MOST_WORKERS)


@contextmanager
def workers() -> Iterator[Executor]:
    """Yield a pool with a process for each core. One that is killed becomes a BuildError."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # numpy's idle threads would spin on the other cores
    os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")  # pyarrow's own pool keeps what it has freed
    pool = ProcessPoolExecutor(cores(), initializer=_start_worker)
    threading.excepthook = _thread_failed
    try:
        pool.submit(int)  # forks now, while this process is small and has one thread
        with rare_collections():
            yield pool
    except BrokenProcessPool as error:
        raise BuildError("a worker process was killed, perhaps for want of memory") from error
    finally:
        pool.shutdown(cancel_futures=True)


def _thread_failed(failure: threading.ExceptHookArgs) -> None:
    """After Ctrl+C, the pool of Python 3.11 trips over the jobs that were cancelled. That is no news."""
    if failure.exc_type is not InvalidStateError:
        threading.__excepthook__(failure)


def in_order(pool: Executor, function: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[Result]:
    """As `map`, with at most two items for each core taken before their turn."""
    pending: deque[Future[Result]] = deque()
    for item in items:
        pending.append(pool.submit(function, item))
        if len(pending) > 2 * cores():
            yield pending.popleft().result()
    while pending:
        yield pending.popleft().result()


class Overflow(Executor):
    """Runs each job in this process while the workers have a queue, and hands jobs to them after that."""

    def __init__(self, pool: Executor) -> None:
        self._pool, self._end_of_the_queue = pool, pool.submit(int)

    def submit(self, function: Callable[..., Result], /, *arguments: Any, **options: Any) -> Future[Result]:
        if self._end_of_the_queue.done():
            return self._pool.submit(function, *arguments, **options)
        done = Future[Result]()
        done.set_result(function(*arguments, **options))
        return done


def give_way() -> None:
    """From now on the workers take only the time that other programs leave."""
    for worker in multiprocessing.active_children():
        with suppress(AttributeError, OSError):  # not on every system
            os.setpriority(os.PRIO_PROCESS, worker.pid or 0, _NICENESS)


def _start_worker() -> None:
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    threading.Thread(target=_follow_parent, daemon=True).start()


def _follow_parent() -> None:
    """A worker that outlived a killed build would hold its lock for ever."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
