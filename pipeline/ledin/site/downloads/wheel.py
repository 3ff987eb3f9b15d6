"""The program that built the site, as a wheel. It is pure Python, so the wheel is also its source."""

from base64 import urlsafe_b64encode
from hashlib import sha256
from importlib.metadata import distribution
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from ledin import resources
from ledin.release import VERSION
from ledin.work.seal import sources_in

_FIELDS = (
    "Metadata-Version",
    "Name",
    "Summary",
    "Requires-Python",
    "Requires-Dist",
    "Provides-Extra",
)


def wheel_name() -> str:
    return f"ledin_tables-{VERSION}-py3-none-any.whl"


def write_wheel(folder: Path) -> None:
    """A member that is opened by its name is dated 1980, so builds agree."""
    installed, root = distribution("ledin-tables"), resources.ROOT
    info = f"ledin_tables-{VERSION}.dist-info/"
    paths = {f"ledin/{name}": resources.PACKAGE / name for name in sources_in(resources.PACKAGE)}
    for place in filter(Path.exists, resources.BUNDLED):
        for path in [place / name for name in sources_in(place)] if place.is_dir() else [place]:
            paths[f"ledin/bundled/{path.relative_to(root).as_posix()}"] = path
    members = {name: path.read_bytes() for name, path in sorted(paths.items())}
    fields = (f"{key}: {value}\n" for key in _FIELDS for value in installed.metadata.get_all(key) or ())
    members[info + "METADATA"] = ("".join(fields) + f"Version: {VERSION}\n").encode()
    members[info + "WHEEL"] = b"Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n"
    members[info + "entry_points.txt"] = b"[console_scripts]\nledin = ledin.cli:main\n"
    record = (
        f"{name},sha256={urlsafe_b64encode(sha256(content).digest()).decode().rstrip('=')},{len(content)}\n"
        for name, content in members.items()
    )
    members[info + "RECORD"] = ("".join(record) + f"{info}RECORD,,\n").encode()
    with ZipFile(folder / wheel_name(), "w", ZIP_DEFLATED) as wheel:
        for name, content in members.items():
            with wheel.open(name, "w") as file:
                file.write(content)
