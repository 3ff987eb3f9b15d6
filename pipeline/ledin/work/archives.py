"""ZIP archives whose bytes follow from their members alone."""

from collections.abc import Mapping
from zipfile import ZipFile


def add_members(archive: ZipFile, members: Mapping[str, bytes]) -> None:
    """Add each member with the date 1980, which it gets when it is opened by its name. So builds agree."""
    for name, content in members.items():
        with archive.open(name, "w") as file:
            file.write(content)
