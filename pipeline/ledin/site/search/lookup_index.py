"""The index behind lookup/: runs of numbers, in small files that the browser fetches as it needs them.

Runs are packed into pieces, lookup/runs/N.json. Each pair of neighbours in a run, and each number of three
or more digits, is a key. lookup/keys/N.json maps the CRC-32 of a key to the pieces that hold it. The browser
compares the query with the runs themselves, so a collision costs a download and never gives a wrong match.
"""

import json
import zlib
from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import IntEnum
from itertools import pairwise
from pathlib import Path

from ledin.work.files import write_text

_PIECE_BYTES = 8000
_KEYS_IN_A_FILE = 1000
_PIECES_FOR_A_KEY = 1000

Piece = tuple[str, list[int]]  # its JSON, and the hashes of its keys


class Rank(IntEnum):
    """The order in which the lookup lists its matches."""

    CONSTANTS = -3  # of plain sums
    LEDINS = -2  # the columns C and K of Ledin's table
    OEIS = -1
    PLAIN_SUMS = 0
    TERMS = 1  # and the constants of shifts, and the Eulerian numbers
    OTHER_SUMS = 2  # variants, identities and periods
    TABLES = 3  # those of the families, and the rest of Ledin's
    GENERAL_FORM = 4


@dataclass(frozen=True)
class Run:
    label: str
    link: str  # in a run by m, {m} stands for the place where a match begins
    numbers: list[str]


def pieces(runs: Iterable[Run]) -> Iterator[Piece]:
    entries, keys, size = [], set[str](), 0
    for run in runs:
        numbers = [number.lstrip("-") for number in run.numbers]
        entries.append(json.dumps([run.label, run.link, " ".join(numbers)], ensure_ascii=False))
        keys.update([f"{a} {b}" if a < b else f"{b} {a}" for a, b in pairwise(numbers)])
        keys.update([part for number in numbers for part in (number, *number.split("/")) if len(part) >= 3])
        size += len(entries[-1])
        if size > _PIECE_BYTES:
            yield _piece(entries, keys)
            entries, keys, size = [], set(), 0
    if entries:
        yield _piece(entries, keys)


def _piece(entries: list[str], keys: set[str]) -> Piece:
    return f"[{','.join(entries)}]", sorted({zlib.crc32(key.encode()) for key in keys})


def key_files(keys: int) -> int:
    """Over how many files that many keys are spread."""
    return keys // _KEYS_IN_A_FILE + 1


def write_index(ranked: Iterable[tuple[int, Piece]], count: int, folder: Path) -> None:
    """Write the pieces, and `count` files of keys. Of pieces with one rank, the earlier are listed first."""
    listed = []
    for number, (rank, (text, keys)) in enumerate(ranked):
        write_text(folder / "lookup" / "runs" / f"{number}.json", text)
        listed.append((rank, number, array("L", keys)))
    # There are millions of keys, so each file's are held in arrays, beside the numbers of their pieces.
    files = [(array("L"), array("L")) for _ in range(count)]
    for _, number, hashes in sorted(listed):
        for key in hashes:
            quotients, numbers = files[key % count]
            quotients.append(key // count)
            numbers.append(number)
    for index, (quotients, numbers) in enumerate(files):
        _write_keys(folder / "lookup" / "keys" / f"{index}.json", zip(quotients, numbers, strict=True))


def _write_keys(path: Path, keys: Iterable[tuple[int, int]]) -> None:
    pieces_of = defaultdict(list)
    for key, number in keys:
        pieces_of[key].append(number)
    kept = {key: numbers[:_PIECES_FOR_A_KEY] for key, numbers in pieces_of.items()}
    write_text(path, json.dumps(kept, separators=(",", ":")))
