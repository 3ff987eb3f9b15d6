"""The program that built the site, as a wheel. It is pure Python, so the wheel is also its source."""

from base64 import urlsafe_b64encode
from hashlib import sha256
from importlib.metadata import distribution
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from ledin import resources
from ledin.release import VERSION
from ledin.site.downloads.slices import download_path
from ledin.work.archives import add_members
from ledin.work.inputs import bundled_files
from ledin.work.seal import sources_in

_FIELDS = (
    "Metadata-Version",
    "Name",
    "Summary",
    "License-Expression",
    "Requires-Python",
    "Requires-Dist",
    "Provides-Extra",
)
_INFO = f"ledin_tables-{VERSION}.dist-info/"


def wheel_name() -> str:
    return f"ledin_tables-{VERSION}-py3-none-any.whl"


def write_wheel(folder: Path) -> None:
    """Write the wheel of this very package, with the files that it bundles."""
    paths = {f"ledin/{name}": resources.PACKAGE / name for name in sources_in(resources.PACKAGE)}
    paths |= {f"ledin/bundled/{name}": path for name, path in bundled_files().items()}
    members = {name: path.read_bytes() for name, path in sorted(paths.items())}
    members[_INFO + "METADATA"] = _metadata().encode()
    members[_INFO + "WHEEL"] = b"Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n"
    members[_INFO + "entry_points.txt"] = b"[console_scripts]\nledin = ledin.cli:main\n"
    members[_INFO + "RECORD"] = _record(members).encode()
    with ZipFile(download_path(folder, wheel_name()), "w", ZIP_DEFLATED) as wheel:
        add_members(wheel, members)


def _metadata() -> str:
    installed = distribution("ledin-tables").metadata
    lines = (f"{key}: {value}\n" for key in _FIELDS for value in installed.get_all(key) or ())
    return "".join(lines) + f"Version: {VERSION}\n"


def _record(members: dict[str, bytes]) -> str:
    lines = []
    for name, content in members.items():
        digest = urlsafe_b64encode(sha256(content).digest()).decode().rstrip("=")
        lines.append(f"{name},sha256={digest},{len(content)}\n")
    return "".join(lines) + f"{_INFO}RECORD,,\n"
