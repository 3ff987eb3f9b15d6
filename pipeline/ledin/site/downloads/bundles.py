"""The downloads that need no other file: Ledin's table as one CSV file, and all tables as one archive."""

import shutil
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from ledin import resources
from ledin.catalog import Site
from ledin.printed.formats import Style, write_table
from ledin.printed.model import PrintedTable
from ledin.site.downloads.slices import download_path
from ledin.site.pages import ledins_table
from ledin.site.templating import environment
from ledin.tables import datapackage
from ledin.tables.prove.verify import read_contents
from ledin.tables.read.series import of_sequence
from ledin.tables.schema import TABLES
from ledin.work.archives import add_members
from ledin.work.files import BUFFER_BYTES
from ledin.work.seal import files_in

LEDIN_CSV = "ledin.csv"
ARCHIVE = "tables.zip"

_ZIP64_BYTES = 1 << 30  # a longer member may pass what a plain ZIP file can hold


def write_ledins_csv(folder: Path, tables: Path) -> None:
    """Write Ledin's table for every stored m. A catalog without a Horadam sequence has no such table."""
    contents = read_contents(tables)
    members = ledins_table.members(contents.sequences.values())
    if members:
        series = tuple(of_sequence(tables, one) for one in members.values())
        degrees = range(ledins_table.last_stored(members, contents.ranges) + 1)
        with download_path(folder, LEDIN_CSV).open("wb") as file:
            write_table(PrintedTable(series, degrees), Style("csv"), file)


def write_archive(folder: Path, tables: Path, site: Site) -> None:
    """Write the folder of tables into one archive, with a README and the licence.

    The checksums hold there.
    """
    rows = datapackage.row_counts(tables)
    readme = environment().get_template("archive_readme.txt")
    texts = {
        "README.txt": readme.render(site=site, tables=[TABLES[name] for name in rows], rows=rows),
        "LICENSE.txt": _terms(site),
    }
    with ZipFile(download_path(folder, ARCHIVE), "w", ZIP_DEFLATED, compresslevel=1) as archive:
        add_members(archive, {name: text.encode() for name, text in texts.items()})
        for name in files_in(tables):
            if name != datapackage.CHECKSUMS:  # they stand beside the archive
                _add_file(archive, tables / name)


def _add_file(archive: ZipFile, path: Path) -> None:
    """Stream the file into the archive. Its member is dated 1980, as the others are."""
    is_large = path.stat().st_size > _ZIP64_BYTES
    entry = ZipInfo(path.name) if path.suffix == ".parquet" else path.name  # Parquet is compressed already
    with path.open("rb") as file, archive.open(entry, "w", force_zip64=is_large) as member:
        shutil.copyfileobj(file, member, BUFFER_BYTES)


def _terms(site: Site) -> str:
    if site.is_public_domain:
        return resources.DATA_LICENCE.read_text(encoding="utf-8")
    authors = ", ".join(site.authors)
    return f"The tables of {site.title}, by {authors}, are under the licence {site.licence}.\n" + (
        f"{site.licence_address}\n"
    )
