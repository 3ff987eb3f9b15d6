"""Builds again whenever the catalog or a file beside it changes, for `ledin serve --watch`."""

import subprocess
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from ledin.site.wishes import own_files
from ledin.work.inputs import own_state
from ledin.work.progress import say

_SECONDS_BETWEEN_LOOKS = 0.3


class Watcher:
    """Each build is a process of its own, with these arguments. One that fails replaces nothing."""

    def __init__(self, catalog: Path, arguments: Sequence[str]) -> None:
        self.catalog = catalog
        self.command = [sys.executable, "-m", "ledin", "build", *arguments]
        self.built: object = None  # the state of the files when the last build began

    def build(self) -> None:
        self.built = self._state()
        if subprocess.run(self.command, check=False).returncode:
            say("The build failed, so the last good site stays up. Save a file to try again.")

    def watch(self) -> None:
        while True:
            time.sleep(_SECONDS_BETWEEN_LOOKS)
            with suppress(FileNotFoundError):  # an editor is just replacing it
                if self._state() != self.built:
                    say("A file has changed")
                    self.build()

    def _state(self) -> object:
        return own_state(self.catalog, own_files(self.catalog))
