"""The part of this package that runs in the browser, with Lark, as an archive."""

import io
from importlib.util import find_spec
from pathlib import Path
from typing import cast
from zipfile import ZIP_DEFLATED, ZipFile

from ledin import resources
from ledin.work.archives import add_members
from ledin.work.seal import sources_in

_OURS = (
    *("algebra/", "api/", "catalog/", "formulas/", "printed/", "questions/", "sums/"),
    *("browser.py", "caches.py", "errors.py", "garbage.py", "release.py", "resources.py", "textfile.py"),
    *("values.py", "work/__init__.py", "work/archives.py", "work/progress.py"),
)


def package_archive() -> bytes:
    """Return the archive, whose bytes follow from its files alone."""
    ours = (name for name in sources_in(resources.PACKAGE) if name.startswith(_OURS))
    members = {f"ledin/{name}": (resources.PACKAGE / name).read_bytes() for name in ours}
    members |= _lark()
    members["ledin/__init__.py"] = b""
    members["flint/__init__.py"] = Path(__file__).with_name("lazy_flint.py").read_bytes()
    content = io.BytesIO()
    with ZipFile(content, "w", ZIP_DEFLATED) as archive:
        add_members(archive, members)
    return content.getvalue()


def _lark() -> dict[str, bytes]:
    """Return Lark's files, without its tools and its hooks for PyInstaller."""
    folder = Path(cast(str, find_spec("lark").origin)).parent  # type: ignore[union-attr]
    names = (name for name in sources_in(folder) if not name.startswith(("tools", "__py")))
    return {f"lark/{name}": (folder / name).read_bytes() for name in names}
