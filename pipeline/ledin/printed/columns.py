"""The columns of a file for programs, and the spelling that keeps a formula text in any reader."""

import json
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

if TYPE_CHECKING:
    import pyarrow as pa


@dataclass(frozen=True)
class Column:
    """Only an integer is stored as a number. A ratio is text like 50/1, and plain is text like 50 or 2/3."""

    name: str
    kind: Literal["integer", "ratio", "ratios", "plain", "formula", "label", "text"]
    description: str


def described_schema(columns: Iterable[Column], description: str, **more: str) -> "pa.Schema":
    """Return the schema of a Parquet file with these columns.

    Arrow's readers find a description in each field. Any other finds them all under the key `columns`.
    """
    import pyarrow as pa  # it takes longer to import than most tables take

    fields = []
    for one in columns:
        kind = pa.int64() if one.kind == "integer" else pa.string()
        fields.append(pa.field(one.name, kind, metadata={"description": one.description}))
    listed = json.dumps({one.name: one.description for one in columns}, ensure_ascii=False)
    metadata: Any = {**more, "description": description, "columns": listed}  # the stubs ask for bytes too
    return pa.schema(fields, metadata=metadata)


def guarded_formula(text: str) -> str:
    """Return the same formula, spelled so that no reader takes it for a number and no spreadsheet runs it.

    >>> [guarded_formula(text) for text in ("50", "-n + 1", "n - 1")]
    ['50/1', '(-n + 1)', 'n - 1']
    """
    if text.removeprefix("-").isdecimal():
        text += "/1"
    return f"({text})" if text.startswith("-") else text


def unguarded_formula(text: str) -> str:
    """Return a guarded whole number as people write it, and any other formula as it is."""
    whole = re.fullmatch(r"(\d+)/1|\((-\d+)/1\)", text)
    return whole[1] or whole[2] if whole else text
