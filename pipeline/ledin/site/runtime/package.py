"""The part of this package that runs in the browser, with Lark, as an archive."""

import io
from importlib.util import find_spec
from pathlib import Path
from typing import cast
from zipfile import ZIP_DEFLATED, ZipFile

from ledin import resources
from ledin.work.seal import sources_in

_OURS = ("algebra/", "language/", "proving/", "finding/", "answers/", "browser.py", "caches.py", "errors.py")


def package_archive() -> bytes:
    """A member that is opened by its name is dated 1980, so builds agree."""
    names = (name for name in sources_in(resources.PACKAGE) if name.startswith(_OURS))
    members = {f"ledin/{name}": (resources.PACKAGE / name).read_bytes() for name in names}
    lark = Path(cast(str, find_spec("lark").origin)).parent  # type: ignore[union-attr]
    members |= {
        f"lark/{name}": (lark / name).read_bytes()
        for name in sources_in(lark)
        if "__pycache__" not in name and not name.startswith(("tools", "__py"))
    }
    members |= {
        "ledin/__init__.py": b"",
        "flint/__init__.py": Path(__file__).with_name("lazy_flint.py").read_bytes(),
    }
    content = io.BytesIO()
    with ZipFile(content, "w", ZIP_DEFLATED) as archive:
        for name, text in members.items():
            with archive.open(name, "w") as file:
                file.write(text)
    return content.getvalue()
