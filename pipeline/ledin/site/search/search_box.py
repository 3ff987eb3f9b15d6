"""Lets Material's search box find the page that is meant.

The theme ranks by single words, so "odd Fibonacci" would find the 4-Fibonacci numbers first. So each page
gets a hidden tag. search/meaning.js works out which page a query means, and search/query.js asks for its tag.
"""

import json
import re
from collections.abc import Iterable
from pathlib import Path
from typing import TypeAlias

from ledin.catalog import Sequence
from ledin.work.files import write_text

Name: TypeAlias = tuple[str, str]  # all that a visitor may type, and the address of the page that is meant
Page: TypeAlias = tuple[str, str, str]  # the id of a sequence, the words for a kind of sum, and an address


def write_meanings(
    folder: Path, sequences: Iterable[Sequence], names: list[Name], pages: list[Page]
) -> list[str]:
    """Returns the addresses, in the order of their tags.

    Of two pages that fit as well, the earlier is meant.
    """
    addresses = list(dict.fromkeys(entry[-1] for entry in (*pages, *names)))
    tags = {address: i for i, address in enumerate(addresses)}
    kinds: dict[str, list[tuple[str, int]]] = {}
    for identifier, words, address in pages:
        kinds.setdefault(identifier, []).append((words, tags[address]))
    content = {
        "names": [(name, tags[address]) for name, address in names],
        "sequences": [
            {"names": [""], "kinds": kinds.get("", [])},
            *(
                {"names": [w.id, w.name, *w.aliases, *[w.oeis] * bool(w.oeis)], "kinds": kinds[w.id]}
                for w in sequences
            ),
        ],
    }
    write_text(folder / "assets" / "meanings.json", json.dumps(content, separators=(",", ":")))
    return addresses


def finish_index(site: Path, addresses: list[str]) -> None:
    """Zensical has another index, which stays."""
    index = site / "search" / "search_index.json"
    if not index.exists():
        return
    tags, content = {address: i for i, address in enumerate(addresses)}, json.loads(index.read_bytes())
    for entry in content["docs"]:
        # The plugin keeps <p>, <li> and the like. Text is escaped there, so any < opens such markup.
        entry["text"] = " ".join(re.sub(r"<[^>]*>", " ", entry["text"]).split())
        if entry["location"] in tags:
            entry["tags"] = [f"__{tags[entry['location']]}__"]
    index.write_bytes(json.dumps(content, separators=(",", ":")).encode())
