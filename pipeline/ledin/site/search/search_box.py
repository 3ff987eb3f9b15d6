"""Finishes the index of Material's search box.

The theme ranks by single words, so "Fibonacci" would find the 4-Fibonacci numbers first, and "q=-1" nothing.
Each name therefore also becomes one word, a hidden tag of its page, and search-query.js asks for that word.
"""

import json
import re
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import TypeAlias

Name: TypeAlias = tuple[str, str]  # what a visitor may type, and the address of the page that is meant


def finish_index(site: Path, names: Iterable[Name]) -> None:
    """Of two pages with one name, the earlier has it. Zensical has another index, which stays."""
    index = site / "search" / "search_index.json"
    if not index.exists():
        return
    owners: dict[str, str] = {}
    for name, address in names:
        owners.setdefault(_as_one_word(name), address)
    tags = defaultdict(list)
    for word, address in owners.items():
        tags[address].append(word)
    content = json.loads(index.read_bytes())
    for entry in content["docs"]:
        # The plugin keeps <p>, <li> and the like. Text is escaped there, so any < opens such markup.
        entry["text"] = " ".join(re.sub(r"<[^>]*>", " ", entry["text"]).split())
        if entry["location"] in tags:
            entry["tags"] = tags[entry["location"]]
    index.write_bytes(json.dumps(content, separators=(",", ":")).encode())


def _as_one_word(name: str) -> str:
    signed = re.sub(r"([=,(])\s*[-−–]", r"\1 minus ", name.lower()).replace("+", " plus ")
    return "__" + "_".join(re.findall(r"[^\W_]+", signed)) + "__"
