"""Writes the folder that the worker of solve/ loads.

Its name follows from its content, so it can be cached.
"""

import json
import shutil
import tarfile
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from ledin import resources
from ledin.catalog import Sequence
from ledin.site.runtime import fetch
from ledin.site.templating import environment
from ledin.work.files import write_text
from ledin.work.seal import files_in, fingerprint, sha256

_PYODIDE = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide-lock.json", "pyodide.asm.wasm", "python_stdlib.zip")
_COUNTED = (*_PYODIDE[3:], "python-flint.whl", "ledin.zip")  # as worker.js does, for the progress bar
_OURS = ("algebra/", "identities/", "notation/", "browser.py", "errors.py")


@dataclass(frozen=True)
class Runtime:
    address: str  # from solve/
    bytes: int


def write_runtime(archives: fetch.Archives, sequences: Iterable[Sequence], pages: Path) -> Runtime:
    folder = pages / "solve" / "runtime" / "new"
    folder.mkdir(parents=True)
    with tarfile.open(archives.pyodide, "r|gz") as package:
        for member in package:
            if (name := member.name.removeprefix("package/")) in _PYODIDE and (
                file := package.extractfile(member)
            ):
                (folder / name).write_bytes(file.read())
    shutil.copyfile(archives.flint, folder / "python-flint.whl")
    _write_package(folder / "ledin.zip", sequences)
    _write_licences(folder, archives.flint)
    size = sum((folder / name).stat().st_size for name in _COUNTED)
    name = fingerprint([sha256(folder / name) for name in files_in(folder)])[:12]
    folder.rename(folder.with_name(name))
    return Runtime(f"runtime/{name}/", size)


def _write_package(path: Path, sequences: Iterable[Sequence]) -> None:
    """Only the modules that the page needs.

    A member that is opened by its name is dated 1980, so builds agree.
    """
    names = (
        name for name in files_in(resources.PACKAGE) if name.startswith(_OURS) and "__pycache__" not in name
    )
    listed = [
        [
            s.id,
            s.name,
            s.symbol,
            s.oeis,
            s.aliases,
            [list(map(str, run)) for run in (s.w.coefficients, s.w.initial, [s.w.constant])],
        ]
        for s in sequences
    ]
    members = {name: (resources.PACKAGE / name).read_bytes() for name in names}
    with ZipFile(path, "w", ZIP_DEFLATED) as archive:
        for name, content in (
            members | {"__init__.py": b"", "sequences.json": json.dumps(listed).encode()}
        ).items():
            with archive.open(f"ledin/{name}", "w") as file:
                file.write(content)


def _write_licences(folder: Path, wheel: Path) -> None:
    texts = []
    with ZipFile(wheel) as archive:
        for member in archive.namelist():
            if name := member.partition(".dist-info/licenses/")[2].removeprefix("python-flint.libs/"):
                texts.append(
                    f"licences/{name.replace('/', '-') if '/' in name else 'python-flint-' + name}.txt"
                )
                write_text(folder / texts[-1], archive.read(member).decode())
    notice = environment().get_template("runtime_notice.txt")
    write_text(folder / "NOTICE.txt", notice.render(pyodide=fetch.PYODIDE, flint=fetch.FLINT, texts=texts))
