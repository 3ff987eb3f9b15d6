"""The wall time of a command, and the peak memory of all its processes together."""

import os
import subprocess
import tempfile
import threading
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from statistics import median

import psutil

_SECONDS_BETWEEN_SAMPLES = 0.05


@dataclass(frozen=True)
class Run:
    seconds: float
    peak_bytes: int
    output: str


@dataclass(frozen=True)
class Comparison:
    work: str
    ours: Sequence[Run]
    beside: str
    theirs: Sequence[Run]

    def __str__(self) -> str:
        if not self.theirs:
            return f"| {self.work} | {_figures(self.ours)} | {self.beside} | | |"
        ours, theirs = (median(run.seconds for run in runs) for runs in (self.ours, self.theirs))
        ratio = f"{theirs / ours:.1f}× faster" if 1.5 * ours < theirs else f"{ours / theirs:.2f}× its time"
        return f"| {self.work} | {_figures(self.ours)} | {self.beside} | {_figures(self.theirs)} | {ratio} |"


def _figures(runs: Sequence[Run]) -> str:
    peak = max(run.peak_bytes for run in runs)
    return f"{median(run.seconds for run in runs):.2f} s" + (f", {peak / 1e6:.0f} MB" if peak else "")


def measure(
    command: Sequence[str | Path], folder: Path, settings: Mapping[str, str] = {}, status: int = 0
) -> Run:
    """Memory is the sum of resident sets, so a library that several processes share counts in each."""
    environment = {**os.environ, **settings, "PYTHONDONTWRITEBYTECODE": ""}  # as installed code has its cache
    peak, ended = [0], threading.Event()

    def sample(process: psutil.Process) -> None:
        while not ended.wait(_SECONDS_BETWEEN_SAMPLES):
            with suppress(psutil.Error):
                peak.append(
                    sum(one.memory_info().rss for one in (process, *process.children(recursive=True)))
                )

    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        process = psutil.Popen(
            command, cwd=folder, env=environment, stdin=subprocess.DEVNULL, stdout=output, stderr=errors
        )
        threading.Thread(target=sample, args=[process], daemon=True).start()
        ended_with = process.wait()
        seconds = time.perf_counter() - start
        ended.set()
        output.seek(0)
        errors.seek(0)
        if ended_with != status:
            raise SystemExit(f"{command} failed with status {ended_with}:\n{errors.read()}")
        return Run(seconds, max(peak), output.read())
