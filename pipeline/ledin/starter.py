"""A starter catalog, a workflow and its pinned versions, for people who publish their own selection."""

import json
import shlex
from collections.abc import Iterator
from importlib.metadata import distribution
from pathlib import Path
from urllib.parse import urlsplit

from ledin import resources
from ledin.errors import InputError
from ledin.work.files import write_text

_NO_SOURCE = "git+https://example.org/REPLACE-ME/ledin-tables.git"


def write_starter(out: Path, source: str | None) -> Iterator[str]:
    """Write each file that does not exist yet, and yield a line about it. `source` is for pip to install."""
    source = source or _origin() or _NO_SOURCE
    if not source.isprintable() or "${{" in source:
        raise InputError("--source must be one line that pip can install")
    catalog = out / "data" / "catalog.toml"
    workflow = out / ".github" / "workflows" / "pages.yml"
    if catalog.exists() and workflow.exists():
        raise InputError(f"{catalog} and {workflow} exist already, and were left as they are")
    templates = resources.TEMPLATES / "starter"
    yield from _copy(templates / "catalog.toml", catalog, source)
    yield from _copy(templates / "pages.yml", workflow, source)
    yield from _copy(resources.CONSTRAINTS, out / ".github" / "ledin-constraints.txt", source)
    yield from _copy(templates / "gitignore", out / ".gitignore", source)
    yield "Next: edit the catalog, then run `ledin build` and `ledin serve`"


def _copy(template: Path, target: Path, source: str) -> Iterator[str]:
    if target.exists():
        yield f"Kept {target}, which exists already"
        if target.name == ".gitignore":
            yield "  Make sure that it names /data/tables/, /site/ and /.ledin/"
        return
    text = template.read_text(encoding="utf-8")
    write_text(target, text.replace("@SOURCE@", shlex.quote(source)))
    yield f"Wrote {target}"
    if "@SOURCE@" in text and source == _NO_SOURCE:
        yield f"  Before you push it, replace {_NO_SOURCE} by the address of a copy of Ledin tables"


def _origin() -> str | None:
    """The public git address and the commit that pip installed this copy from, if it did."""
    record = json.loads(distribution("ledin-tables").read_text("direct_url.json") or "{}")
    address = urlsplit(record.get("url", ""))
    if "vcs_info" not in record or address.scheme != "https" or address.username:
        return None
    return f"git+{record['url']}@{record['vcs_info']['commit_id']}"
