"""What several test files share."""

import json
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BASE = "https://example.org/some/path/"  # where the default build is told that it will be
DATA = ROOT / "tests" / "data"
FIRST_TABLES = ("sequences", "constants", "polynomials", "variants", "general", "eulerian", "ranges")
PUBLISHED = json.loads((DATA / "published.json").read_text(encoding="utf-8"))


def published(oeis):
    """The terms of an OEIS entry."""
    entries = PUBLISHED["sequences"] + PUBLISHED["by_m"]
    return [int(term) for term in next(entry for entry in entries if entry["oeis"] == oeis)["terms"]]
