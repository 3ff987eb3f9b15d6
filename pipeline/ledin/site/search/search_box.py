"""Lets plain words find the page that is meant, in our box and in Material's.

search/meaning.js works out from meanings.json which address a query means. Material ranks by single words, so
"odd Fibonacci" would find the 4-Fibonacci numbers first. So each page gets a hidden tag, which
search/query.js asks for.
"""

import json
import re
from pathlib import Path
from typing import NamedTuple, TypeAlias

from ledin.catalog import NamedSequence
from ledin.work.files import write_text

Name: TypeAlias = tuple[str, str]  # all that a visitor may type, and the address of the page that is meant
Page: TypeAlias = tuple[str, str, str]  # the id of a sequence, the words for a kind of sum, and an address

_INDEXED_BY_SECTION = ("theorems/", "properties/")


class Named(NamedTuple):
    """A place that has a title of its own, such as a law or a theorem."""

    sequence: str  # its id, or nothing
    words: str
    address: str
    title: str


class Meanings(NamedTuple):
    """All that words can lead to. Of two places that fit as well, the earlier is meant."""

    names: list[Name]
    pages: list[Page]
    named: list[Named]


def write_meanings(folder: Path, sequences: list[NamedSequence], meanings: Meanings) -> list[str]:
    """Write assets/meanings.json, and return the addresses of the pages in the order of their tags."""
    titles = _titles(sequences, meanings)
    # Several entries of the OEIS may lead to one place, and each keeps its own title.
    targets = list(dict.fromkeys([*titles.items(), *((one.address, one.title) for one in meanings.named)]))
    numbers = {address: i for i, address in enumerate(titles)}
    tags = {place: i for i, place in enumerate(dict.fromkeys(map(_tagged_place, titles)))}
    kinds: dict[str, list[tuple[str, int]]] = {}
    for identifier, words, address, *_ in (*meanings.pages, *(one for one in meanings.named if one.sequence)):
        kinds.setdefault(identifier, []).append((words, numbers[address]))
    of_no_sequence = [
        (one.words, targets.index((one.address, one.title))) for one in meanings.named if not one.sequence
    ]
    content = {
        "targets": [(address, title, tags[_tagged_place(address)]) for address, title in targets],
        "names": [(name, numbers[address]) for name, address in meanings.names],
        "sequences": [
            {"names": [""], "kinds": kinds.get("", [])},
            *({"names": _names_of(w), "kinds": kinds[w.id]} for w in sequences),
            {"names": [""], "kinds": of_no_sequence},
        ],
    }
    write_text(folder / "assets" / "meanings.json", json.dumps(content, separators=(",", ":")))
    return list(tags)


def _titles(sequences: list[NamedSequence], meanings: Meanings) -> dict[str, str]:
    """Return a title for each address: its own if it has one, else that of its kind of sum, else its name."""
    sequence_names = {w.id: w.name for w in sequences}
    titles: dict[str, str] = {}
    for identifier, words, address in meanings.pages:
        kind = "identities" if address.startswith("identities") else " ".join(words.split())
        titles.setdefault(address, ": ".join(filter(None, (sequence_names.get(identifier), kind))))
    titles |= {one.address: one.title for one in reversed(meanings.named)}
    return titles | {address: name for name, address in reversed(meanings.names) if address not in titles}


def _tagged_place(address: str) -> str:
    """Return what Material's index has for an address: a section of the chapter, and else the whole page."""
    return address if address.startswith(_INDEXED_BY_SECTION) else address.partition("#")[0]


def _names_of(w: NamedSequence) -> list[str]:
    names = [w.id, w.name, *w.aliases]
    if w.oeis:
        names.append(w.oeis)
    return names


def finish_index(site: Path, addresses: list[str]) -> None:
    """Take the markup out of MkDocs' search index, and tag these pages. Zensical's index stays as it is."""
    index = site / "search" / "search_index.json"
    if not index.exists():
        return
    _mend_lunr(site)
    tags, content = {address: i for i, address in enumerate(addresses)}, json.loads(index.read_bytes())
    for entry in content["docs"]:
        # The plugin keeps <p>, <li> and the like. Text is escaped there, so any < opens such markup.
        entry["text"] = " ".join(re.sub(r"<[^>]*>", " ", entry["text"]).split())
        if entry.get("boost") == 1:  # that is lunr's default, and every visitor fetches this file
            del entry["boost"]
        if entry["location"] in tags:
            entry["tags"] = [f"__{tags[entry['location']]}__"]
    index.write_bytes(json.dumps(content, ensure_ascii=False, separators=(",", ":")).encode())


def _mend_lunr(site: Path) -> None:
    """Put separators into the key by which lunr merges the states of its index.

    It joins each character to a state's number with nothing between them, so digits collide. The index then
    has words that are in no page, and a query that meets one finds nothing.
    """
    for worker in (site / "assets" / "javascripts" / "workers").glob("search.*.js"):
        key = rb"(TokenSet\.prototype\.toString=.{0,300}?(\w)=\2\+\w)\+(\w\.id)"
        worker.write_bytes(re.sub(key, rb'\1+":"+\3+","', worker.read_bytes(), count=1))
