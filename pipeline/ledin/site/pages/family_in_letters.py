"""The page of a family in letters, or of a complex one. Its rows come from the table `forms`."""

import json
from pathlib import Path

from ledin.catalog import ListedFamily
from ledin.printed.model import PrintedTable, Series
from ledin.printed.parts import identities_of
from ledin.site import names
from ledin.site.pages.formulas import write_copies
from ledin.site.pages.further_rows import FurtherRows
from ledin.site.pages.table import shown_table, write_downloads
from ledin.site.search.search_box import Named
from ledin.site.summary import Summary
from ledin.site.templating import environment, write_page
from ledin.tables.inventory import forms_series
from ledin.tables.read.series import held, of_forms
from ledin.tables.schema import FORMS
from ledin.work.files import write_text

_OPENING_BYTES = 100_000
_WORKBOOK_MAX_M = 20


def render_family_in_letters(folder: Path, tables: Path, family: ListedFamily) -> None:
    """Write the page with the first rows, each later row as a file of its own, and the downloads."""
    address = names.listed_family_address(family)
    series = held(of_forms(tables, family.pq, ""), family.max_m)
    whole = shown_table([series], family.max_m)
    table = whole.within(_OPENING_BYTES)
    row_markup = environment().get_template("table_row.html")
    for m in range(len(table.rows), family.max_m + 1):
        write_text(folder / address / "rows" / f"{m}.json", json.dumps(row_markup.render(table=whole, m=m)))
    write_downloads(folder / address, [series], family.max_m + 1)
    _write_identities(folder / address, series, family.max_m)
    write_page(
        folder,
        address,
        "family_in_letters.md",
        title=names.listed_family_title(family),
        pair=names.family_title(family.pq),
        table=table,
        further=FurtherRows(family.max_m, markup=f"{address}rows/"),
    )
    summary = Summary()
    summary.show(FORMS, forms_series(family.pq), min(family.max_m, _WORKBOOK_MAX_M) + 1)
    name_family(summary, family)
    summary.save(folder)


def name_family(summary: Summary, family: ListedFamily) -> None:
    """Tell the search and the box which words lead to a family that has a name or an id."""
    address = names.listed_family_address(family)
    title = names.listed_family_title(family)
    pair = names.family_title(family.pq)
    labels = [title, family.id, pair, f"Family {pair}", *family.name.split(" and ")]
    summary.names += [(label, address) for label in labels if label]
    summary.named.append(Named("", f"{family.name} {family.id} family", address, title))


def _write_identities(page: Path, series: Series, max_m: int) -> None:
    """Write the copy texts: each row as its identity, with its conditions."""
    (part,) = identities_of(PrintedTable((series,), range(max_m + 1)))
    rows = [identity.math() for identity in part.identities]
    conditions = part.caption.nonzero()
    texts = {
        "text": [", ".join(one.text() for one in (row, *conditions)) for row in rows],
        "latex": [r", \quad ".join(one.latex(subscripts=True) for one in (row, *conditions)) for row in rows],
    }
    write_copies(page, texts)
