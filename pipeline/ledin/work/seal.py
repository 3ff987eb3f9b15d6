"""A sealed folder lists the files written into it, their hashes, and a fingerprint of what they came from.

The list tells our files from anybody else's, and the hashes tell whether the folder can be used again.
"""

import hashlib
import json
import os
import re
from collections.abc import Mapping
from pathlib import Path

from ledin.errors import InputError

SEAL = ".ledin-seal.json"

# What file managers, office programs and network drives leave behind. None holds a person's work.
_LITTER = re.compile(
    r"\.DS_Store|\.localized|\._.+|Icon\r|(eh)?thumbs(_vista)?\.db|desktop\.ini|\.directory|\.~lock\..+#"
    r"|~\$.+\.\w+|.+:Zone\.Identifier|\.fuse_hidden[0-9a-f]+|\.nfs[0-9a-f]{8,}",
    re.IGNORECASE,
)
_PASSING = re.compile(r"__pycache__|(^|/)(\.[^/]+\.sw[a-p]|\.#[^/]+|#[^/]+#|[^/]+~|4913)$")


def sha256(path: Path) -> str:
    digest = hashlib.sha256()
    with path.open("rb", buffering=0) as file:  # not `file_digest`, which clears a large buffer for each file
        while data := file.read(1 << 16):
            digest.update(data)
    return digest.hexdigest()


def fingerprint(*ingredients: object) -> str:
    return hashlib.sha256(repr(ingredients).encode()).hexdigest()


def files_in(folder: Path) -> list[str]:
    """Every file and link below the folder but its seal and a desktop's litter, by relative path."""
    names = []
    for parent, folders, files in os.walk(folder):
        prefix = (parent[len(str(folder)) :].replace(os.sep, "/") + "/").lstrip("/")
        links = [name for name in folders if Path(parent, name).is_symlink()]
        names += [prefix + name for name in files + links if not _LITTER.fullmatch(name)]
    return sorted(name for name in names if name != SEAL)


def sources_in(folder: Path) -> list[str]:
    """The files that people keep there, without Python's caches and an editor's swap files and backups."""
    return [name for name in files_in(folder) if not _PASSING.search(name)]


def sealed_files(folder: Path) -> dict[str, str]:
    return _read(folder)[1]


def seal(folder: Path, source: str, known: Mapping[str, str] = {}) -> None:
    """`known` holds the hashes that need no second reading."""
    files = {name: known.get(name) or sha256(folder / name) for name in files_in(folder)}
    text = json.dumps({"fingerprint": source, "files": files}, indent=0)
    (folder / SEAL).write_text(text + "\n", encoding="utf-8", newline="\n")


def is_current(folder: Path, source: str) -> bool:
    found, files = _read(folder)
    if found != source or files_in(folder) != list(files):
        return False
    return all(sha256(folder / name) == digest for name, digest in files.items())


def require_ours(folder: Path, advice: str = "") -> None:
    """Refuse a folder that holds anything we did not write, as replacing it would delete that."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file, not a folder; move it away or choose another --out")
    ours = _read(folder)[1]
    if foreign := [name for name in files_in(folder) if name not in ours]:
        listed = ", ".join(foreign[:3]) + (f" and {len(foreign) - 3} more" if len(foreign) > 3 else "")
        raise InputError(
            f"refusing to replace {folder}: ledin did not write {listed}; "
            f"{advice}move that away or choose another --out"
        )


def _read(folder: Path) -> tuple[str, dict[str, str]]:
    try:
        content = json.loads((folder / SEAL).read_bytes())
        return content["fingerprint"], dict(content["files"])
    except (OSError, ValueError, KeyError, TypeError):
        return "", {}
