"""Writes the folder that the worker of solve/ loads.

Its name follows from its content, so it can be cached.
"""

import json
import shutil
from collections.abc import Iterable
from dataclasses import dataclass
from importlib.metadata import distribution
from pathlib import Path
from zipfile import ZipFile

from ledin import resources
from ledin.catalog import NamedSequence
from ledin.site.runtime import fetch
from ledin.site.runtime.package import package_archive
from ledin.site.templating import environment
from ledin.work.files import write_text
from ledin.work.seal import files_in, fingerprint, sha256

_CATALOG = "../../sequences.json"  # from the runtime's folder
_LOADED = (
    *("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "pyodide-lock.json"),
    *("python_stdlib.zip", "python-flint.whl", "ledin.zip", _CATALOG),
)


@dataclass(frozen=True)
class Runtime:
    address: str  # from solve/
    files: dict[str, tuple[int, str]]  # the size and the hash of each that the worker loads

    @property
    def bytes(self) -> int:
        return sum(size for size, _ in self.files.values())


def write_runtime(archives: fetch.Archives, sequences: Iterable[NamedSequence], pages: Path) -> Runtime:
    """The catalog stands apart, so that a change to it costs a visitor no download."""
    folder = pages / "solve" / "runtime" / "new"
    folder.mkdir(parents=True)
    fetch.unpack(archives.pyodide, folder)
    if archives.library:
        shutil.copyfile(archives.library, folder / "python_stdlib.zip")
    shutil.copyfile(archives.flint, folder / "python-flint.whl")
    (folder / "ledin.zip").write_bytes(
        archives.package.read_bytes() if archives.package else package_archive()
    )
    _write_licences(folder, archives.flint)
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
    write_text(pages / "solve" / "sequences.json", json.dumps(listed))
    files = {name: ((folder / name).stat().st_size, sha256(folder / name)) for name in _LOADED}
    name = fingerprint([sha256(folder / name) for name in files_in(folder)])[:12]
    folder.rename(folder.with_name(name))
    return Runtime(f"runtime/{name}/", files)


def _write_licences(folder: Path, wheel: Path) -> None:
    texts = []
    with ZipFile(wheel) as archive:
        for member in archive.namelist():
            if name := member.partition(".dist-info/licenses/")[2].removeprefix("python-flint.libs/"):
                texts.append(
                    f"licences/{name.replace('/', '-') if '/' in name else 'python-flint-' + name}.txt"
                )
                write_text(folder / texts[-1], archive.read(member).decode())
    for path in (*sorted((resources.TEMPLATES / "licences").iterdir()), resources.LICENCE):
        name = "ledin-tables.txt" if path == resources.LICENCE else path.name
        write_text(folder / "licences" / name, path.read_text(encoding="utf-8"))
    write_text(
        folder / "licences" / "lark.txt",
        distribution("lark").read_text("licenses/LICENSE") or "MIT licence\n",
    )
    notice = environment().get_template("runtime_notice.txt")
    write_text(folder / "NOTICE.txt", notice.render(pyodide=fetch.PYODIDE, flint=fetch.FLINT, texts=texts))
