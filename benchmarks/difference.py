"""`ledin diff`, beside `ledin verify` and as the tables grow."""

import shutil
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measure import Comparison, Run, measure
from benchmarks.rows import LEDIN, ROOT

_LARGE = ("constants", "polynomials", "variants", "periods")  # 99% of the rows


def diff(folder: Path, runs: int) -> Iterator[Comparison]:
    """The new tables have the Pell numbers with another first term, and one sequence more."""
    default = (ROOT / "data" / "catalog.toml").read_text(encoding="utf-8")
    changed = default.replace("a = 0, b = 1, p = 2, q = -1", "a = 3, b = 1, p = 2, q = -1")
    changed += '[[sequence]]\nid = "more"\nname = "More"\nhoradam = { a = 3, b = 1, p = 7, q = -2 }\n'
    for name, text in (("old", default), ("new", changed)):
        (folder / "catalog.toml").write_text(text, encoding="utf-8")
        measure([LEDIN, "compute", "--catalog", "catalog.toml", "--out", name], folder)
        _tenfold(folder / name / "data" / "tables", folder / f"{name}10")
    shutil.copytree(folder / "new/data/tables", folder / "parquet", ignore=shutil.ignore_patterns("*.csv"))

    def compared(old: str, new: str) -> list[Run]:
        return [measure([LEDIN, "diff", old, new], folder, status=1) for _ in range(runs)]

    once = compared("old/data/tables", "new/data/tables")
    across = compared("old/data/tables", "parquet")
    tenfold = compared("old10", "new10")
    verify = [measure([LEDIN, "verify", "old/data/tables"], folder) for _ in range(runs)]
    yield Comparison("`ledin diff`, two default builds", once, "`ledin verify` on one", verify)
    yield Comparison("The same, CSV against Parquet", across, "`ledin verify` on one", verify)
    yield Comparison("The same, ten times the rows", tenfold, "the default size", once)


def _tenfold(source: Path, target: Path) -> None:
    """Each row of the large tables ten times, under ten names. `diff` proves nothing, so that will do."""
    shutil.copytree(source, target, ignore=shutil.ignore_patterns("*.parquet"))
    for name in _LARGE:
        header, *lines = (source / f"{name}.csv").read_bytes().splitlines(keepends=True)
        with (target / f"{name}.csv").open("wb") as file:
            file.write(header)
            for copy in range(10):
                file.writelines(line.replace(b",", b"%d," % copy, 1) for line in lines)
