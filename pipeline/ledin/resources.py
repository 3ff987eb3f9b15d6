"""Where the templates, the site's sources and the default catalog are: in the wheel, or in a checkout."""

import tomllib
from pathlib import Path

from ledin.caches import once

PACKAGE = Path(__file__).resolve().parent
ROOT = PACKAGE / "bundled" if (PACKAGE / "bundled").is_dir() else PACKAGE.parents[1]

TEMPLATES = ROOT / "templates"
SITE_SOURCES = ROOT / "site_src"
ASSETS = SITE_SOURCES / "assets"
MKDOCS_CONFIG = ROOT / "mkdocs.yml"
LICENCE = ROOT / "LICENSE"
DATA_LICENCE = ROOT / "data" / "LICENSE"
CONSTRAINTS = ROOT / "constraints.txt"
DEFAULT_CATALOG = ROOT / "data" / "catalog.toml"
PUBLISHED_TERMS = ROOT / "data" / "oeis.toml"
BUNDLED = (
    TEMPLATES,
    SITE_SOURCES,
    MKDOCS_CONFIG,
    LICENCE,
    DATA_LICENCE,
    CONSTRAINTS,
    DEFAULT_CATALOG,
    PUBLISHED_TERMS,
)


@once
def published_terms() -> dict[str, list[dict[str, str]]]:
    return tomllib.loads(PUBLISHED_TERMS.read_text(encoding="utf-8"))
