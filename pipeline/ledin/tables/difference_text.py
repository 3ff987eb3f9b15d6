"""A difference between two folders of tables, for people and for programs."""

import json
import re
from collections import Counter
from collections.abc import Mapping
from pathlib import Path

from ledin.tables.difference import KINDS, Difference, Example

_SERIES_SHOWN = 8
_CELL_SHOWN = 40  # characters
_SAME = "The tables have the same rows."


def as_json(tables: Mapping[str, Difference]) -> str:
    def counts(counter: Counter[str]) -> dict[str, object]:
        return {kind: counter[kind] for kind in KINDS}

    described = {
        name: counts(one.counts)
        | {
            "series": {series: counts(counter) for series, counter in one.series.items()},
            "examples": [example._asdict() for example in one.examples],
        }
        for name, one in tables.items()
    }
    return json.dumps({"tables": described})


def as_text(tables: Mapping[str, Difference]) -> str:
    lines = list[str]()
    for name, one in tables.items():
        if one.counts:
            lines.append(f"{name}: {_counted(one.counts)}")
            lines += [f"  {line}" for line in _details(one)]
    return "\n".join(lines) or _SAME


def as_markdown(tables: Mapping[str, Difference]) -> str:
    """Cells come from a catalog, so they stand in a block of code."""
    differing = {name: one for name, one in tables.items() if one.counts}
    if not differing:
        return _SAME
    lines = ["| Table | Added | Removed | Changed |", "| --- | ---: | ---: | ---: |"]
    for name, one in differing.items():
        lines.append(f"| {name} | " + " | ".join(f"{one.counts[kind]:,}" for kind in KINDS) + " |")
    for name, one in differing.items():
        lines += ["", f"### {name}", "", *(f"    {line}" for line in _details(one))]
    return "\n".join(lines)


def losses(tables: Mapping[str, Difference]) -> list[str]:
    """A line for each table in which rows were changed or removed."""
    lines = []
    for name, one in tables.items():
        if series := [key for key, counts in one.series.items() if counts["removed"] or counts["changed"]]:
            more = f" and {len(series) - 1:,} more" if len(series) > 1 else ""
            lines.append(f"{name}: {_counted(one.counts)}, in {series[0]}{more}")
    return lines


def unread_note(unread: list[Path]) -> str:
    count = "1 Parquet file was" if len(unread) == 1 else f"{len(unread)} Parquet files were"
    return (
        f"{count} not read, as a CSV file stands beside each; `ledin verify` checks that both formats agree."
    )


def _counted(counts: Counter[str]) -> str:
    return ", ".join(f"{counts[kind]:,} {kind}" for kind in KINDS if counts[kind])


def _details(one: Difference) -> list[str]:
    """What was changed or removed comes first."""
    ordered = sorted(one.series.items(), key=lambda pair: set(pair[1]) == {"added"})
    lines = [f"{series}: {_counted(counts)}" for series, counts in ordered[:_SERIES_SHOWN]]
    if len(ordered) > _SERIES_SHOWN:
        lines.append(f"and {len(ordered) - _SERIES_SHOWN:,} more series")
    lines += map(_example, sorted(one.examples, key=lambda example: -KINDS.index(example.kind)))
    return [re.sub(r"[\x00-\x1f\x7f]", " ", line) for line in lines]


def _example(example: Example) -> str:
    key = " ".join(f"{name}={_short(cell)}" for name, cell in example.key.items())
    if example.kind != "changed":
        return f"{example.kind} {key}"
    changes = (
        f"{name} from {_short(cell)} to {_short(example.new[name])}" for name, cell in example.old.items()
    )
    return f"changed {key}: {'; '.join(changes)}"


def _short(cell: str) -> str:
    half = _CELL_SHOWN // 2
    return (cell if len(cell) <= _CELL_SHOWN else f"{cell[:half]}...{cell[-half:]}") or "nothing"
