"""A publisher's own files, such as CNAME or robots.txt, which go to the root of the site as they are."""

import shutil
from pathlib import Path, PurePosixPath

from ledin.errors import InputError
from ledin.work.seal import SEAL, files_in


def add_static(static: Path, site: Path, pages: Path) -> None:
    """Copy the files into the site, and into `pages` for a bare MkDocs run. None may hide a generated one."""
    own = files_in(static)
    if own:
        _refuse_clashes(static, own, [*files_in(site), *files_in(pages), SEAL])
    for name in own:
        for target in (site / name, pages / name):
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(static / name, target)


def _refuse_clashes(static: Path, own: list[str], generated: list[str]) -> None:
    """Compare the names in any letter case, as some file systems do."""
    files = {name.casefold() for name in generated}
    folders = {str(parent) for name in files for parent in PurePosixPath(name).parents}
    for name in own:
        path = PurePosixPath(name.casefold())
        if str(path) in folders or files.intersection(map(str, (path, *path.parents))):
            raise InputError(
                f"{static / name} clashes with a file that the build generates; rename or remove it"
            )
