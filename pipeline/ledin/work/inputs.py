"""All that a build reads besides its catalog, named in one place.

The snapshot is taken once. It is checked again before anything is sealed, so that no result is recorded
under the fingerprint of files that it was not made from.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from importlib.metadata import PackageNotFoundError, distribution
from pathlib import Path

from ledin import resources
from ledin.errors import BuildError, InputError
from ledin.work.seal import files_in, fingerprint, sha256, sources_in

_State = dict[Path, tuple[int, int, int]]


@dataclass(frozen=True)
class Inputs:
    """Each fingerprint includes the one before it."""

    code: str  # for the tables: the package, the quoted terms and the versions of the libraries
    design: str  # for the pages: also the templates, the site's sources, and what the libraries need in turn
    site: str  # also the files that are only copied or that the publisher adds
    _own: tuple[Path, ...]
    _state: _State

    def changed(self) -> list[Path]:
        """A file that was edited counts even if the edit has been undone."""
        now = _state_of(path for group in _files(self._own) for path in group.values())
        return sorted(
            path for path in now.keys() | self._state.keys() if now.get(path) != self._state.get(path)
        )

    def require_unchanged(self) -> None:
        if changed := self.changed():
            raise BuildError(
                f"{changed[0]} was changed during the build, so nothing was replaced; build again"
            )


def snapshot(own: Iterable[Path] = (), generator: str = "") -> Inputs:
    """`own` has the publisher's folders. Without a generator, only `code` is of use."""
    own = tuple(own)
    groups = _files(own)
    for path in groups[-1].values():
        if not path.is_file():
            raise InputError(f"{path} cannot be published: it is not a file, nor a link to one")
    state = _state_of(path for group in groups for path in group.values())
    package, pages, copied = ([(name, sha256(path)) for name, path in group.items()] for group in groups)
    code = fingerprint(package, _versions(_required("ledin-tables"), indirectly=False))
    design = fingerprint(code, pages, generator and _versions(["ledin-tables"]))
    return Inputs(
        code, design, fingerprint(design, copied, generator, generator and _versions([generator])), own, state
    )


def _files(own: tuple[Path, ...]) -> tuple[dict[str, Path], ...]:
    """By a name that does not depend on where the package is."""
    package = {
        name: resources.PACKAGE / name
        for name in sources_in(resources.PACKAGE)
        if not name.startswith("bundled/")
    }
    bundled = {
        path.relative_to(resources.ROOT).as_posix(): path
        for place in resources.BUNDLED
        for path in (
            [place / name for name in sources_in(place)] if place.is_dir() else filter(Path.exists, [place])
        )
    }
    terms = {name: path for name, path in bundled.items() if path == resources.PUBLISHED_TERMS}
    # The default catalog goes into the site's wheel, and no page depends on it.
    copied = {
        name: bundled.pop(name) for name, path in list(bundled.items()) if path == resources.DEFAULT_CATALOG
    }
    for folder in own:
        names = files_in(folder) if folder.name == "static" else sources_in(folder)
        copied |= {f"own/{folder.name}/{name}": folder / name for name in names}
    return package | terms, bundled, copied


def _state_of(paths: Iterable[Path]) -> _State:
    found = ((path, path.stat()) for path in paths if path.exists())
    return {path: (state.st_size, state.st_mtime_ns, state.st_ino) for path, state in found}


def _required(name: str) -> list[str]:
    needs = (need for need in distribution(name).requires or () if "extra" not in need.partition(";")[2])
    return [re.split(r"[^\w.-]", need, maxsplit=1)[0].lower().replace("_", "-") for need in needs]


def _versions(names: list[str], indirectly: bool = True) -> list[tuple[str, str]]:
    found, waiting = dict[str, str](), list(names)
    while waiting:
        if (name := waiting.pop()) not in found:
            try:
                found[name] = distribution(name).version
                waiting += _required(name) if indirectly else []
            except PackageNotFoundError:  # it is needed only on another system
                found[name] = ""
    return sorted(found.items())
