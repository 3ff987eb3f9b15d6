"""All that a build reads, and for each stage a fingerprint of what that stage reads.

The snapshot is taken once. It is checked again before anything is sealed, so that no result is recorded
under the fingerprint of files that it was not made from. The catalog's file is watched in the same way, but
is in no fingerprint here: what was read from it is, so that a new comment costs nothing.
"""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from importlib.metadata import PackageNotFoundError, distribution
from pathlib import Path
from typing import NamedTuple

from ledin import resources
from ledin.errors import BuildError, InputError
from ledin.work.seal import files_in, fingerprint, sha256, sources_in

_State = dict[Path, tuple[int, int, int]]  # the size, the time and the inode of each file


@dataclass(frozen=True)
class Inputs:
    """Each fingerprint includes the one before it."""

    code: str  # for rows and proofs: the package, the quoted terms and the versions of the libraries
    design: str  # for pages and downloads: also the templates, and what the libraries need in turn
    generator: str  # for the run of MkDocs: also its version
    site: str  # for the whole: also the assets and the publisher's files, which are only copied or converted
    _catalog: Path
    _own: tuple[Path, ...]
    _state: _State

    @property
    def proofs(self) -> str:
        """The same as `code` under another name, so that the cache can tell proofs from rows."""
        return fingerprint(self.code, "proofs")

    def changed(self) -> list[Path]:
        """Return the files that were edited since the snapshot, even if the edit has been undone."""
        now = _files(self._own).state(self._catalog)
        paths = now.keys() | self._state.keys()
        return sorted(path for path in paths if now.get(path) != self._state.get(path))

    def require_unchanged(self) -> None:
        if changed := self.changed():
            raise BuildError(
                f"{changed[0]} was changed during the build, so nothing was replaced; build again"
            )


class _Files(NamedTuple):
    """Each file by a name that does not depend on where the package is."""

    code: dict[str, Path]
    design: dict[str, Path]
    copied: dict[str, Path]

    def state(self, catalog: Path) -> _State:
        paths = [catalog, *(path for group in self for path in group.values())]
        found = {path: path.stat() for path in paths if path.is_file()}
        return {path: (state.st_size, state.st_mtime_ns, state.st_ino) for path, state in found.items()}


def snapshot(catalog: Path, own: Iterable[Path] = (), generator: str = "") -> Inputs:
    """Return the fingerprints.

    `own` has the publisher's folders. Without a generator, only `code` is of use.
    """
    own = tuple(own)
    files = _files(own)
    for path in files.copied.values():
        if not path.is_file():
            raise InputError(f"{path} cannot be published: it is not a file, nor a link to one")
    state = files.state(catalog)
    code = fingerprint(_hashes(files.code), _versions(_required("ledin-tables"), indirectly=False))
    if not generator:
        return Inputs(code, "", "", "", catalog, own, state)
    design = fingerprint(code, _hashes(files.design), _versions(["ledin-tables"]))
    generated = fingerprint(design, generator, _versions([generator]))
    return Inputs(code, design, generated, fingerprint(generated, _hashes(files.copied)), catalog, own, state)


def _hashes(files: Mapping[str, Path]) -> list[tuple[str, str]]:
    return [(name, sha256(path)) for name, path in files.items()]


def _files(own: tuple[Path, ...]) -> _Files:
    """Return every input, sorted by the first stage that reads it."""
    files = _Files({}, {}, {})
    for name in sources_in(resources.PACKAGE):
        if not name.startswith("bundled/"):
            files.code[name] = resources.PACKAGE / name
    for name, path in bundled_files().items():
        if path == resources.PUBLISHED_TERMS:
            files.code[name] = path
        elif path == resources.DEFAULT_CATALOG or path.is_relative_to(resources.ASSETS):
            files.copied[name] = path  # the default catalog goes into the site's wheel, and no page reads it
        else:
            files.design[name] = path
    files.copied.update(_own_files(own))
    return files


def _own_files(own: Iterable[Path]) -> dict[str, Path]:
    found = {}
    for place in own:
        if place.suffix and place.is_file():
            found[f"own/{place.name}"] = place
        names = files_in(place) if place.name == "static" else sources_in(place)
        found |= {f"own/{place.name}/{name}": place / name for name in names}
    return found


def own_state(catalog: Path, own: Iterable[Path]) -> _State:
    """Return what changes whenever the catalog or one of the publisher's files is saved, added or removed."""
    return _Files({}, {}, _own_files(own)).state(catalog)


def bundled_files() -> dict[str, Path]:
    """Return what the wheel carries beside the package, by its path in a checkout."""
    paths = []
    for place in resources.BUNDLED:
        if place.is_dir():
            paths += [place / name for name in sources_in(place)]
        elif place.exists():
            paths.append(place)
    return {path.relative_to(resources.ROOT).as_posix(): path for path in paths}


def _required(name: str) -> list[str]:
    needs = (need for need in distribution(name).requires or () if "extra" not in need.partition(";")[2])
    return [re.split(r"[^\w.-]", need, maxsplit=1)[0].lower().replace("_", "-") for need in needs]


def _versions(names: list[str], indirectly: bool = True) -> list[tuple[str, str]]:
    """Return the installed version of each library, and `indirectly` of all that those need."""
    found: dict[str, str] = {}
    waiting = list(names)
    while waiting:
        name = waiting.pop()
        if name in found:
            continue
        try:
            found[name] = distribution(name).version
        except PackageNotFoundError:  # it is needed only on another system
            found[name] = ""
            continue
        if indirectly:
            waiting += _required(name)
    return sorted(found.items())
