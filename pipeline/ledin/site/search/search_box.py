"""Lets plain words find the page that is meant, in our box and in Material's.

search/meaning.js works out from meanings.json which address a query means. Material ranks by single words, so
"odd Fibonacci" would find the 4-Fibonacci numbers first. So each page gets a hidden tag, which
search/query.js asks for.
"""

import json
import re
from pathlib import Path
from typing import TypeAlias

from ledin.catalog import NamedSequence
from ledin.work.files import write_text

Name: TypeAlias = tuple[str, str]  # all that a visitor may type, and the address of the page that is meant
Page: TypeAlias = tuple[str, str, str]  # the id of a sequence, the words for a kind of sum, and an address


Named: TypeAlias = tuple[str, str, str, str]  # as a page, and then its title


def write_meanings(
    folder: Path, sequences: list[NamedSequence], names: list[Name], pages: list[Page], named: list[Named]
) -> list[str]:
    """Returns the addresses of the pages, in the order of their tags.

    Of two that fit as well, the earlier is meant.
    """
    titles = {w.id: w.name for w in sequences}
    found: dict[str, str] = {}
    for identifier, words, address in pages:
        found.setdefault(
            address,
            ": ".join(
                filter(
                    None,
                    (
                        titles.get(identifier),
                        "identities" if address.startswith("identities") else " ".join(words.split()),
                    ),
                )
            ),
        )
    found |= {address: title for _, _, address, title in reversed(named)}
    found |= {address: name for name, address in reversed(names) if address not in found}
    targets = {address: i for i, address in enumerate(found)}
    # Several entries of the OEIS may lead to one place, and each keeps its own title.
    titled = list(dict.fromkeys([*found.items(), *((address, title) for _, _, address, title in named)]))
    tags = {page: i for i, page in enumerate(dict.fromkeys(address.partition("#")[0] for address in found))}
    kinds: dict[str, list[tuple[str, int]]] = {}
    for identifier, words, address, *_ in (*pages, *(row for row in named if row[0])):
        kinds.setdefault(identifier, []).append((words, targets[address]))
    content = {
        "targets": [(address, title, tags[address.partition("#")[0]]) for address, title in titled],
        "names": [(name, targets[address]) for name, address in names],
        "sequences": [
            {"names": [""], "kinds": kinds.get("", [])},
            *(
                {"names": [w.id, w.name, *w.aliases, *[w.oeis] * bool(w.oeis)], "kinds": kinds[w.id]}
                for w in sequences
            ),
            {
                "names": [""],
                "kinds": [
                    (words, titled.index((address, title)))
                    for identifier, words, address, title in named
                    if not identifier
                ],
            },
        ],
    }
    write_text(folder / "assets" / "meanings.json", json.dumps(content, separators=(",", ":")))
    return list(tags)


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
