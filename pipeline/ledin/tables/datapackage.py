"""The Frictionless description of a set of tables, and its checksums."""

import json
import re
from collections.abc import Mapping
from pathlib import Path

from ledin.catalog import Site
from ledin.printed.columns import Column
from ledin.release import VERSION
from ledin.tables.citation import CITATION, citation_file
from ledin.tables.inventory import Ranges
from ledin.tables.schema import FORMAT_VERSION, PERIODS, RANGES, SEQUENCES, TABLES, Row, StoredTable
from ledin.work.seal import sha256

DESCRIPTOR = "datapackage.json"
CHECKSUMS = "SHA256SUMS"

_RATIO = "-?[0-9]+/[0-9]+"
_PATTERNS = {"ratio": _RATIO, "ratios": f"{_RATIO}( {_RATIO})*", "plain": "-?[0-9]+(/[0-9]+)?"}
MEDIA = {"csv": "text/csv", "parquet": "application/vnd.apache.parquet"}


def describe(
    folder: Path, hashes: Mapping[str, str], rows: Mapping[str, int], ranges: Ranges, site: Site
) -> None:
    """Write datapackage.json and SHA256SUMS, and CITATION.cff if the catalog has a [site].

    `hashes` holds the hash of each table's file, and `rows` each table's number of rows.
    """
    optional = {"version": site.version, "id": site.doi and site.doi_address, "homepage": site.repository}
    package = {
        "$schema": "https://datapackage.org/profiles/2.0/datapackage.json",
        "name": site.slug,
        "title": site.title,
        "description": f"{site.description.rstrip('.')}. Every computed number is text, "
        f"numerator/denominator. The table {RANGES.name} gives the range of m for each series of numbers.",
        **{key: value for key, value in optional.items() if value},
        "contributors": [{"title": name, "role": "author", "roles": ["creator"]} for name in site.authors],
        "licenses": [_licence(site)],
        "sources": [{"title": f"Computed and proven by Ledin tables {VERSION}"}],
        "format_version": FORMAT_VERSION,
        "resources": [_resource(folder / name, digest, rows, ranges) for name, digest in hashes.items()],
    }
    (folder / DESCRIPTOR).write_bytes(json.dumps(package, indent=1).encode() + b"\n")
    described = {DESCRIPTOR: sha256(folder / DESCRIPTOR)}
    if site != Site():
        (folder / CITATION).write_bytes(citation_file(site).encode())
        described[CITATION] = sha256(folder / CITATION)
    listed = sorted({**hashes, **described}.items())
    (folder / CHECKSUMS).write_bytes("".join(f"{digest}  {name}\n" for name, digest in listed).encode())


def _licence(site: Site) -> dict[str, str]:
    licence = {"name": re.sub(r"[^\w.-]+", "-", site.licence, flags=re.ASCII), "title": site.licence}
    if site.licence_address:
        licence["path"] = site.licence_address
    return licence


def row_counts(folder: Path) -> dict[str, int]:
    resources = json.loads((folder / DESCRIPTOR).read_bytes())["resources"]
    return {Path(resource["path"]).stem: resource["rows"] for resource in resources}


def described_rows(table: StoredTable, folder: Path) -> int:
    """Return how many rows it should have. That is 0 where the description is absent or damaged."""
    try:
        return int(row_counts(folder).get(table.name, 0))
    except (OSError, ValueError, LookupError, TypeError):
        return 0


def _resource(path: Path, digest: str, rows: Mapping[str, int], ranges: Ranges) -> dict[str, object]:
    """Return the description of one file."""
    table = TABLES[path.stem]
    format = path.suffix.removeprefix(".")
    resource: dict[str, object] = {
        "name": _resource_name(table, format),
        "type": "table",
        "profile": "tabular-data-resource",  # the same, for readers of version 1
        "description": table.description,
        "path": path.name,
        "format": format,
        "mediatype": MEDIA[format],
        "rows": rows[table.name],
    }
    if format == "csv":  # the validator cannot measure a Parquet file, and would reject its size and hash
        resource |= {
            "bytes": path.stat().st_size,
            "hash": f"sha256:{digest}",
            "encoding": "utf-8",
            "dialect": {"delimiter": ",", "doubleQuote": True},
        }
    resource["schema"] = _schema(table, format, ranges)
    return resource


def _resource_name(table: StoredTable, format: str) -> str:
    return table.name if format == "csv" else f"{table.name}-{format}"


def _schema(table: StoredTable, format: str, ranges: Ranges) -> dict[str, object]:
    schema: dict[str, object] = {
        "fields": [_field(table, column, ranges) for column in table.columns],
        "primaryKey": table.key,
    }
    if format == "parquet" and table is PERIODS:  # the validator reads an empty integer through pandas
        schema["missingValues"] = ["", "nan"]
    if "sequence" in table.key and table is not SEQUENCES:
        reference = {"resource": _resource_name(SEQUENCES, format), "fields": ["sequence"]}
        schema["foreignKeys"] = [{"fields": ["sequence"], "reference": reference}]
    return schema


def _field(table: StoredTable, column: Column, ranges: Ranges) -> dict[str, object]:
    constraints: dict[str, object] = {"required": True} if column.name in table.key else {}
    constraints |= _bounds(table, column, ranges.get(table.name, {}))
    kind = "integer" if column.kind == "integer" else "string"
    return {"name": column.name, "type": kind, "description": column.description, "constraints": constraints}


def _bounds(table: StoredTable, column: Column, max_m: Mapping[Row, int]) -> Mapping[str, object]:
    """Return the pattern of a column of text, or the range of a column of integers. `max_m` is by series."""
    if column.kind in _PATTERNS:
        return {"pattern": _PATTERNS[column.kind]}
    if column.kind != "integer":
        return {}
    if max_m and column.name == "m":
        return {"minimum": 0, "maximum": max(max_m.values())}
    if max_m and column.name in table.series:
        values = [int(series[table.series.index(column.name)]) for series in max_m]
        return {"minimum": min(values), "maximum": max(values)}
    return {"minimum": 0}
