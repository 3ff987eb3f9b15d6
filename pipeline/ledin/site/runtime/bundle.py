"""Writes the folder that the worker of solve/ loads.

Its name follows from its content, so it can be cached.
"""

import json
import shutil
from dataclasses import dataclass
from importlib.metadata import distribution
from pathlib import Path
from zipfile import ZipFile

from ledin import resources
from ledin.catalog import NamedSequence, read_catalog
from ledin.site.runtime import fetch
from ledin.site.runtime.package import package_archive
from ledin.site.templating import environment
from ledin.work.files import write_text
from ledin.work.seal import files_in, fingerprint, sha256

_CATALOG = "../../sequences.json"  # from the runtime's folder
_PACKAGED = "../../packaged.json"  # the sequences that only the packaged catalog has, for table/
_NAME_DIGITS = 12
_LOADED = (
    *("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "pyodide-lock.json"),
    *("python_stdlib.zip", "python-flint.whl", "ledin.zip", _CATALOG, _PACKAGED),
)


@dataclass(frozen=True)
class Runtime:
    address: str  # from solve/
    files: dict[str, tuple[int, str]]  # the size and the hash of each that the worker loads

    @property
    def bytes(self) -> int:
        return sum(size for size, _ in self.files.values())


def write_runtime(archives: fetch.Archives, sequences: list[NamedSequence], pages: Path) -> Runtime:
    """Write the runtime.

    The catalog stands apart from it, so that a change to that costs a visitor no download.
    """
    folder = pages / "solve" / "runtime" / "new"
    folder.mkdir(parents=True)
    fetch.unpack(archives.pyodide, folder)
    if archives.library:
        shutil.copyfile(archives.library, folder / "python_stdlib.zip")
    shutil.copyfile(archives.flint, folder / "python-flint.whl")
    package = archives.package.read_bytes() if archives.package else package_archive()
    (folder / "ledin.zip").write_bytes(package)
    _write_licences(folder, archives.flint)
    write_text(pages / "solve" / "sequences.json", json.dumps(list(map(_for_the_browser, sequences))))
    packaged = (
        entry.sequence for entry in read_catalog(resources.DEFAULT_CATALOG, check_sizes=False).entries
    )
    lacking = [_for_the_browser(one) for one in packaged if one not in sequences]
    write_text(pages / "solve" / "packaged.json", json.dumps(lacking))
    files = {name: ((folder / name).stat().st_size, sha256(folder / name)) for name in _LOADED}
    name = fingerprint([sha256(folder / name) for name in files_in(folder)])[:_NAME_DIGITS]
    folder.rename(folder.with_name(name))
    return Runtime(f"runtime/{name}/", files)


def _for_the_browser(sequence: NamedSequence) -> list[object]:
    """Return a sequence as `browser.py` reads it."""
    w = sequence.w
    numbers = [list(map(str, run)) for run in (w.coefficients, w.initial, [w.constant])]
    return [sequence.id, sequence.name, sequence.symbol, sequence.oeis, sequence.aliases, numbers]


def _write_licences(folder: Path, wheel: Path) -> None:
    """Write the licence of everything in the runtime, and a notice that names them."""
    of_flint = _licences_in(wheel)
    texts = dict(of_flint)
    for path in (resources.TEMPLATES / "licences").iterdir():
        texts[f"licences/{path.name}"] = path.read_text(encoding="utf-8")
    texts["licences/ledin-tables.txt"] = resources.LICENCE.read_text(encoding="utf-8")
    texts["licences/lark.txt"] = distribution("lark").read_text("licenses/LICENSE") or "MIT licence\n"
    notice = environment().get_template("runtime_notice.txt")
    texts["NOTICE.txt"] = notice.render(pyodide=fetch.PYODIDE, flint=fetch.FLINT, texts=list(of_flint))
    for name, text in texts.items():
        write_text(folder / name, text)


def _licences_in(wheel: Path) -> dict[str, str]:
    """Return the licences in the wheel of python-flint: its own, and those of the libraries within it."""
    texts = {}
    with ZipFile(wheel) as archive:
        for member in archive.namelist():
            path = member.partition(".dist-info/licenses/")[2].removeprefix("python-flint.libs/")
            if path:
                name = path.replace("/", "-") if "/" in path else f"python-flint-{path}"
                texts[f"licences/{name}.txt"] = archive.read(member).decode()
    return texts
