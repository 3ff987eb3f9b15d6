"""What the box answers by lookup. solve/tabulated.js reads these files.

Each row's reply lies beside its page, in answers/N.json. solve/keys/N.json maps each text that the site
prints for a row, without its spaces, to that reply.
"""

import json
import re
import zlib
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ledin.formulas.prose import Math, Words, listed, text_of
from ledin.identities.rows.stored_identity import stored_range
from ledin.questions.answers import wording
from ledin.questions.answers.markup import shown
from ledin.questions.answers.report import Report
from ledin.questions.answers.wording import Json
from ledin.questions.language.claims import Stated
from ledin.questions.language.sequences import KnownSequence
from ledin.questions.proving.decision import Proof
from ledin.questions.proving.domain.ranges import range_of
from ledin.site.summary import Lookup
from ledin.work.files import write_text

KEY_FILES = 64
_IN_A_FILE = 10


def key_of(text: str) -> str:
    """A line that starts with % is a note in the LaTeX."""
    return "".join(
        word for line in text.splitlines() if not line.lstrip().startswith("%") for word in line.split()
    )


def proven_report(
    formula: Math,
    conditions: list[str],
    letters: Iterable[str],
    used: list[KnownSequence],
    keys: Json,
    series: Proof | None = None,
) -> Report:
    """As the solver words it, from the stored conditions. The proof of a `series` gives its radius."""
    words = wording.extent(Proof(sorted(letters), others=list(stored_range(conditions).bounds)))
    if others := with_the_radius([text for text in conditions if not re.search(" [<>]= ", text)], series):
        words += (", where ", *listed(others, " and "))
    keys = keys | (wording.radius_json(series) if series else {})
    return Report(formula, [("proven", *words)], used, keys | {"conditions": conditions, "notes": []})


def with_the_radius(conditions: list[str], series: Proof | None) -> list[Words]:
    """The conditions, with such as |x| < 1/φ in place of "small enough"."""
    radius = wording.within_the_radius(series) if series else []
    return [radius[0] if radius and text.endswith("small enough") else (text,) for text in conditions]


def as_verdict(report: Report, text: str, stated: Stated) -> Report:
    keys: Json = {
        "read": text,
        "verdict": "proven",
        "conditions": report.keys["conditions"],
        "counterexample": None,
        "hints": [],
        "values": [],
    }
    keys |= {key: value for key, value in report.keys.items() if key == "radius"}
    keys |= {"exceptions": {}, "range": list(map(text_of, wording.bounds(range_of(stated).bounds)))}
    return replace(report, keys=keys | {"message": text_of(report.lines[0]), "notes": []})


class Answerable(NamedTuple):
    anchor: str
    proof: str  # the name of its file in proofs/
    title: str
    reports: dict[str, Report]  # by the name of the result: solve or check
    texts: dict[str, list[str]]  # likewise, what leads to it
    has_value: bool = False
    latex: str = ""  # of a statement, for its copy menu


def write_replies(folder: Path, address: str, entries: list[tuple[int, Answerable]]) -> list[Lookup]:
    """Each entry comes with its number on its page, where its programs are."""
    keys: list[Lookup] = []
    for start in range(0, len(entries), _IN_A_FILE):
        name, replies = f"{address}answers/{start // _IN_A_FILE}.json", []
        for place, (position, entry) in enumerate(entries[start : start + _IN_A_FILE]):
            markup = shown(next(iter(entry.reports.values())), {} if entry.has_value else None)
            results = {which: report.json() for which, report in entry.reports.items()}
            replies.append(
                markup
                | {
                    "result": results,
                    "page": address,
                    "anchor": entry.anchor,
                    "proof": entry.proof,
                    "title": entry.title,
                    "number": position,
                    "hasValue": entry.has_value,
                }
            )
            keys += [
                (key_of(text), name, place, which) for which, texts in entry.texts.items() for text in texts
            ]
        write_text(folder / name, json.dumps(replies, ensure_ascii=False))
    return keys


def write_keys(keys: Iterable[Lookup], examples: Mapping[str, dict[str, object]], folder: Path) -> None:
    """The examples come first, as they hold their proofs."""
    files: list[dict[str, object]] = [{} for _ in range(KEY_FILES)]
    own = [(key_of(text), f"solve/answers/{i}.json", 0, "") for i, text in enumerate(examples)]
    for (_, name, _, _), answer in zip(own, examples.values(), strict=True):
        write_text(folder / name, json.dumps([answer], ensure_ascii=False))
    for key, *where in (*own, *keys):
        files[zlib.crc32(key.encode()) % KEY_FILES].setdefault(key, where)
    for i, content in enumerate(files):
        write_text(
            folder / "solve" / "keys" / f"{i}.json",
            json.dumps(content, ensure_ascii=False, separators=(",", ":")),
        )
