"""The named laws, from laws.toml: what each is called, what it says, and its proof in p and q."""

import tomllib
from pathlib import Path
from typing import NamedTuple

from ledin.caches import once


class Law(NamedTuple):
    name: str
    other_names: list[str]
    fibonacci: str  # this and `general` are claims in the plain syntax
    general: str
    proof: str  # paragraphs. A formula stands between dollar signs, or else on an indented line
    note: str = ""  # on where the general case holds


@once
def all_laws() -> dict[str, Law]:
    """By the ending of their ids in the table of statements. Each is proven from those before it."""
    table = tomllib.loads(Path(__file__).with_name("laws.toml").read_text(encoding="utf-8"))
    return {ending: Law(**entry) for ending, entry in table.items()}


def law_names() -> dict[str, str]:
    return {ending: law.name for ending, law in all_laws().items()}
