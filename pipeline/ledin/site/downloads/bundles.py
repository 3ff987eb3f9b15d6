"""The downloads that need no other file: Ledin's table as one CSV file, and all tables as one archive."""

import shutil
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from ledin import resources
from ledin.catalog import Site
from ledin.printed.formats import write_table
from ledin.printed.model import PrintedTable
from ledin.site.pages import ledins_table
from ledin.site.templating import environment
from ledin.tables import datapackage
from ledin.tables.prove.verify import read_contents
from ledin.tables.read.series import of_sequence
from ledin.tables.schema import TABLES

LEDIN_CSV, ARCHIVE = "ledin.csv", "tables.zip"


def write_ledins_csv(tables: Path, folder: Path) -> None:
    """For every stored m. A catalog without a Horadam sequence has no such table."""
    contents = read_contents(tables)
    if members := ledins_table.members(contents.sequences.values()):
        series = tuple(of_sequence(tables, one) for one in members.values())
        with (folder / LEDIN_CSV).open("wb") as file:
            write_table(
                PrintedTable(series, range(ledins_table.last_stored(members, contents.ranges) + 1)),
                "csv",
                file,
            )


def write_archive(tables: Path, folder: Path, site: Site) -> None:
    """A member that is opened by its name is dated 1980, so builds agree."""
    rows = datapackage.row_counts(tables)
    readme = environment().get_template("archive_readme.txt")
    texts = {
        "README.txt": readme.render(site=site, tables=[TABLES[name] for name in rows], rows=rows),
        "LICENSE.txt": _terms(site),
        datapackage.DESCRIPTOR: datapackage.of_csv_files(tables),
    }
    with ZipFile(folder / ARCHIVE, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        for name, text in texts.items():
            with archive.open(name, "w") as member:
                member.write(text.encode())
        for path in (tables / f"{name}.csv" for name in rows):
            with (
                path.open("rb") as file,
                archive.open(path.name, "w", force_zip64=path.stat().st_size > 1 << 30) as member,
            ):
                shutil.copyfileobj(file, member, 1 << 20)


def _terms(site: Site) -> str:
    if site.is_public_domain:
        return resources.DATA_LICENCE.read_text(encoding="utf-8")
    authors = ", ".join(site.authors)
    return f"The tables of {site.title}, by {authors}, are under the licence {site.licence}.\n" + (
        f"{site.licence_address}\n"
    )
