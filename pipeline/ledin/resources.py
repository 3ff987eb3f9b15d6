"""Where the templates, the site's sources and the default catalog are: in the wheel, or in a checkout."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
ROOT = PACKAGE / "bundled" if (PACKAGE / "bundled").is_dir() else PACKAGE.parents[1]

TEMPLATES = ROOT / "templates"
SITE_SOURCES = ROOT / "site_src"
MKDOCS_CONFIG = ROOT / "mkdocs.yml"
CONSTRAINTS = ROOT / "constraints.txt"
DEFAULT_CATALOG = ROOT / "data" / "catalog.toml"
PUBLISHED_TERMS = ROOT / "data" / "oeis.toml"
