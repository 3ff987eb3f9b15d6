"""A starter catalog, a workflow and its pinned versions, for people who publish their own selection."""

import json
import shlex
from collections.abc import Iterator
from importlib.metadata import distribution
from pathlib import Path
from urllib.parse import urlsplit

from ledin import resources
from ledin.errors import InputError

_NO_SOURCE = "git+https://example.org/REPLACE-ME/ledin-tables.git"


def write_starter(out: Path, source: str | None) -> Iterator[str]:
    """Yields a line for each file. A file that exists is kept as it is."""
    source = source or _origin() or _NO_SOURCE
    if not source.isprintable() or "${{" in source:
        raise InputError("--source must be one line that pip can install")
    files = {
        "catalog.toml": out / "data" / "catalog.toml",
        "pages.yml": out / ".github" / "workflows" / "pages.yml",
    }
    if all(target.exists() for target in files.values()):
        raise InputError(f"{' and '.join(map(str, files.values()))} exist already, and were left as they are")
    sources = {resources.TEMPLATES / "starter" / name: target for name, target in files.items()}
    sources[resources.CONSTRAINTS] = out / ".github" / "ledin-constraints.txt"
    sources[resources.TEMPLATES / "starter" / "gitignore"] = out / ".gitignore"
    for path, target in sources.items():
        if target.exists():
            yield f"Kept {target}, which exists already"
            if target.name == ".gitignore":
                yield "  Make sure that it names /data/tables/, /site/ and /.ledin/"
            continue
        text = path.read_text(encoding="utf-8")
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_bytes(text.replace("@SOURCE@", shlex.quote(source)).encode())
        yield f"Wrote {target}"
        if "@SOURCE@" in text and source == _NO_SOURCE:
            yield f"  Before you push it, replace {_NO_SOURCE} by the address of a copy of Ledin tables"
    yield "Next: edit the catalog, then run `ledin build` and `ledin serve`"


def _origin() -> str | None:
    """The public git address and the commit that pip installed this copy from, if it did."""
    record = json.loads(distribution("ledin-tables").read_text("direct_url.json") or "{}")
    address = urlsplit(record.get("url", ""))
    if "vcs_info" not in record or address.scheme != "https" or address.username:
        return None
    return f"git+{record['url']}@{record['vcs_info']['commit_id']}"
