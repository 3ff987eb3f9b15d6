"""Writes the folder that the worker of solve/ loads.

Its name follows from its content, so it can be cached.
"""

import json
import shutil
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

_COUNTED = ("pyodide.asm.wasm", "python_stdlib.zip", "python-flint.whl", "ledin.zip")  # as in worker.js
_OURS = ("algebra/", "language/", "proving/", "finding/", "answers/", "browser.py", "errors.py")


@dataclass(frozen=True)
class Runtime:
    address: str  # from solve/
    bytes: int


def write_runtime(archives: fetch.Archives, sequences: Iterable[Sequence], pages: Path) -> Runtime:
    folder = pages / "solve" / "runtime" / "new"
    folder.mkdir(parents=True)
    fetch.unpack(archives.pyodide, folder)
    if archives.library:
        shutil.copyfile(archives.library, folder / "python_stdlib.zip")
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
    members = {f"ledin/{name}": (resources.PACKAGE / name).read_bytes() for name in names}
    members |= {"ledin/__init__.py": b"", "ledin/sequences.json": json.dumps(listed).encode()}
    members["flint/__init__.py"] = Path(__file__).with_name("lazy_flint.py").read_bytes()
    with ZipFile(path, "w", ZIP_DEFLATED) as archive:
        for name, content in members.items():
            with archive.open(name, "w") as file:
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
