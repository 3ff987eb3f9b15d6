"""Has Lean check the rows in a folder of tables.

Each task writes one file, and notes the outcome for its rows.
"""

import json
import re
import shutil
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import accumulate, groupby
from pathlib import Path
from typing import NamedTuple, cast

from flint import fmpq_poly

from ledin.algebra.numbers.exact import ONE, ZERO
from ledin.algebra.numbers.polynomials import polynomial_from
from ledin.algebra.recurrences.recurrence import Recurrence
from ledin.catalog import NamedSequence
from ledin.errors import BuildError, InputError
from ledin.identities.rows.proofs import prove_row
from ledin.identities.rows.stored_identity import batches_of, stored_range
from ledin.lean import rows as texts
from ledin.lean.claims import claim_text
from ledin.lean.kernel import Kernel, Part, outcomes
from ledin.lean.library import comment, needing
from ledin.questions.answers.report import Proven
from ledin.questions.proving.decision import proof_on
from ledin.sums.general import denominator_text
from ledin.sums.summand import Summand
from ledin.tables import cell_text
from ledin.tables.inventory import exponents_text, family_series, variant_summand
from ledin.tables.prove.verify import read_contents
from ledin.tables.read.forms import general_forms
from ledin.tables.read.table_files import files_of, read_rows
from ledin.tables.schema import (
    COMPUTED,
    CONSTANT,
    CONSTANTS,
    EULERIAN,
    FORMS,
    GENERAL,
    IDENTITIES,
    NUMBERED,
    PERIODS,
    POLYNOMIALS,
    STATEMENTS,
    VARIANTS,
    Row,
    StoredTable,
)
from ledin.work.seal import fingerprint
from ledin.work.tasks import COSTLY, Runner, Task

OUTCOMES = "outcomes.json"
TEXTS = "texts.json"
_CLAIMS_IN_A_FILE = 60
_ROWS_IN_A_FILE = 4000
_PLAIN = ("1/1", "1", "0", "1")


class Unit(NamedTuple):
    """The rows that one theorem is about."""

    table: str
    key: Row  # an id, or a series with m; for constants, a series with its first and last m
    size: int
    kind: str = ""


@dataclass
class Checked:
    accepted: list[Unit] = field(default_factory=list)
    folders: list[Path] = field(default_factory=list)  # of the tasks
    totals: Counter[tuple[str, str]] = field(default_factory=Counter)  # all stored rows, by table and kind
    is_complete: bool = True  # false if Lean crashed or was stopped on a file

    def summary(self) -> str:
        counts = Counter[tuple[str, str]]()
        for unit in self.accepted:
            counts[unit.table, unit.kind] += unit.size
        lines = [f"Lean checked {counts.total():,} of {self.totals.total():,} rows"]
        for table, own in groupby(self.totals, key=lambda pair: pair[0]):
            keys = list(own)
            done, total = (sum(counter[key] for key in keys) for counter in (counts, self.totals))
            left = [
                f"{self.totals[key] - counts[key]:,} of the kind {key[1]}"
                for key in keys
                if key[1] and counts[key] < self.totals[key]
            ]
            rest = f"; not checked: {', '.join(left) or f'{total - done:,}'}" if done < total else ""
            lines.append(f"  {table}: {done:,} of {total:,}{rest}")
        return "\n".join(lines)


def check_tables(
    tables: Path, runner: Runner, lean: Kernel, code: str = "", keep: Path | None = None
) -> Checked:
    """The rows must have passed our own prover. Raises BuildError, naming the rows that Lean rejects."""
    sequences, checked, rejected = read_contents(tables).sequences, Checked(), list[str]()
    stored = {table: _stored(table, tables, checked) for table in (*COMPUTED, *NUMBERED)}
    tasks = [
        *_series_tasks(stored, sequences),
        *_general_tasks(stored[GENERAL]),
        *_claim_tasks(stored, sequences),
    ]
    for folder in runner.run(
        [Task(_check_recursion, ()), *tasks],
        "Checking with Lean",
        COSTLY + fingerprint(code, lean.version),
        lean.lemmas,
    ):
        results = [
            (Unit(table, tuple(key), *rest), outcome)
            for (table, key, *rest), outcome in json.loads((folder / OUTCOMES).read_bytes())
        ]
        checked.accepted += [unit for unit, outcome in results if outcome == "accepted"]
        rejected += [
            f"{unit.table} ({', '.join(unit.key)})" for unit, outcome in results if outcome == "rejected"
        ]
        if any(outcome != "accepted" for _, outcome in results):
            runner.distrust(folder)
            checked.is_complete = False
        for path in folder.glob("*.lean") if keep else ():
            shutil.copyfile(path, cast(Path, keep) / path.name)
        checked.folders.append(folder)
    if rejected:
        raise BuildError("\n".join(f"Lean rejected the row {name}" for name in rejected[:20]))
    return checked


def _stored(table: StoredTable, tables: Path, checked: Checked) -> list[Row]:
    """The rows that are within reach. All are counted."""
    kept, place = list[Row](), table.names.index("m") if "m" in table.key else None
    limit = {GENERAL: texts.MAX_GENERAL_M, EULERIAN: -1, FORMS: -1}.get(table, texts.MAX_M)
    for path in files_of(table, tables)[:1]:
        for _, row in read_rows(table, path):
            checked.totals[table.name, table.cell(row, "kind") if "kind" in table.names else ""] += 1
            if table is not PERIODS and (place is None or int(row[place]) <= limit):
                kept.append(row)
    return kept


def _by_series(table: StoredTable, rows: list[Row]) -> dict[Row, dict[int, list[Row]]]:
    found: dict[Row, dict[int, list[Row]]] = defaultdict(lambda: defaultdict(list))
    places, m = [table.names.index(name) for name in table.series], table.names.index("m")
    for row in rows:
        found[tuple(row[i] for i in places)][int(row[m])].append(row)
    return found


def _series_tasks(
    stored: Mapping[StoredTable, list[Row]], sequences: Mapping[str, NamedSequence]
) -> Iterator[Task]:
    """A sequence's constants go with its family's polynomials, or else with its plain variant."""
    constants = _by_series(CONSTANTS, stored[CONSTANTS])
    for table in (POLYNOMIALS, VARIANTS):
        for series, by_m in _by_series(table, stored[table]).items():
            if table is POLYNOMIALS:
                own = [w for w in sequences.values() if w.w.is_horadam and family_series(w.w.pq) == series]
            else:
                own = [w] if not (w := sequences[series[0]]).w.is_horadam and series[1:] == _PLAIN else []
            sizes = accumulate(len(by_m[m]) for m in sorted(by_m))
            for _, run in groupby(
                zip(sorted(by_m), sizes, strict=True), key=lambda pair: pair[1] // _ROWS_IN_A_FILE
            ):
                rows = {m: sorted(by_m[m]) for m, _ in run}
                members = [
                    (w, int(r), [values[m][0][-1] for m in rows if m in values])
                    for w in own
                    for (name, r), values in constants.items()
                    if name == w.id and min(rows) in values
                ]
                yield Task(
                    _check_series,
                    (table, series, sequences.get(series[0]) if table is VARIANTS else None, rows, members),
                )


def _check_series(
    folder: Path,
    lemmas: Path,
    table: StoredTable,
    series: Row,
    sequence: NamedSequence | None,
    rows: dict[int, list[Row]],
    members: list[tuple[NamedSequence, int, list[str]]],
) -> None:
    """Without a sequence it is a family, whose rows hold P1 and P2."""
    g = series_summand(series, sequence)
    parts, units = [Part(texts.series_text(g))], list[list[Unit]]()
    for m, own in rows.items():
        parts.append(
            Part(texts.row_text(m, polynomials_in(own, g if sequence else None)), "" if sequence else f"m{m}")
        )
        units += [] if sequence else [[Unit(table.name, (*series, str(m)), len(own))]]
    parts.append(Part(texts.rows_text(rows)))
    names = {
        w.id: f"sequence{i}" for i, w in enumerate([*filter(None, [sequence]), *(w for w, _, _ in members)])
    }
    named = {w.id: w for w in filter(None, [sequence, *(w for w, _, _ in members)])}
    parts += [Part(texts.sequence_text(names[key], w.w, w.name)) for key, w in named.items()]
    if sequence:
        own_constants = [
            cell_text.ratio(row[-1]) for own in rows.values() for row in own if row[-3] == CONSTANT
        ]
        parts.append(Part(texts.constants_text("forms", names[sequence.id], g.r, own_constants), "forms"))
        units.append([Unit(table.name, (*series, str(m)), len(own)) for m, own in rows.items()])
    for i, (w, r, cells) in enumerate(members):
        parts.append(
            Part(
                texts.constants_text(f"constants{i}", names[w.id], r, list(map(cell_text.ratio, cells))),
                f"constants{i}",
            )
        )
        units.append(
            [
                Unit(
                    CONSTANTS.name,
                    (w.id, str(r), str(min(rows)), str(min(rows) + len(cells) - 1)),
                    len(cells),
                )
            ]
        )
    _run(folder, lemmas, (table.name, *series, f"m{min(rows)}"), parts, units)


def series_summand(series: Row, sequence: NamedSequence | None) -> Summand:
    return (
        variant_summand(sequence.w, series)
        if sequence
        else Summand(Recurrence.horadam(ZERO, ONE, *map(cell_text.plain, series)))
    )


def polynomials_in(rows: list[Row], variant: Summand | None) -> list[fmpq_poly]:
    """From the rows of one m, in the order of the states."""
    if not variant:
        ordered = sorted(rows, key=lambda row: int(row[3]))
        return [polynomial_from([cell_text.ratio(row[i]) for row in ordered]) for i in (4, 5)]
    ordered = sorted(rows, key=lambda row: int(row[-2]))
    return [
        polynomial_from([cell_text.ratio(row[-1]) for row in ordered if row[-3] == name])
        for name in map(exponents_text, variant.exponents)
    ]


def _general_tasks(rows: list[Row]) -> Iterator[Task]:
    """The large rows each get a file."""
    for _, own in groupby(sorted(rows, key=lambda row: int(row[0])), key=lambda row: max(int(row[0]), 14)):
        yield Task(_check_general, (list(own),))


def _check_general(folder: Path, lemmas: Path, rows: list[Row]) -> None:
    forms = general_forms(rows)
    exponents = {denominator_text(j): j for j in range(1, forms[-1].m + 2)}
    powers = defaultdict[int, list[int]](list)  # 0 stands for any other denominator
    for m, _, _, _, denominator in sorted(rows, key=lambda row: (row[1] == "C", row[1], int(row[2]))):
        powers[int(m)].append(exponents.get(denominator, 0))
    parts = [Part(texts.general_text(form, powers[form.m]), f"m{form.m}") for form in forms]
    _run(
        folder,
        lemmas,
        (GENERAL.name, f"m{forms[0].m}"),
        parts,
        [[Unit(GENERAL.name, (str(form.m),), 2 * form.m + 3)] for form in forms],
    )


def _check_recursion(folder: Path, lemmas: Path) -> None:
    _run(
        folder,
        lemmas,
        ("recursion",),
        [Part(needing(["Recursion"], ""), "theorem_1")],
        [[Unit("recursion", ("Theorems 1 and 3",), 0)]],
    )


def _claim_tasks(
    stored: Mapping[StoredTable, list[Row]], sequences: Mapping[str, NamedSequence]
) -> Iterator[Task]:
    for table in (IDENTITIES, STATEMENTS):
        for rows, used in batches_of(
            table, [row[:-2] for row in stored[table]], sequences, _CLAIMS_IN_A_FILE
        ):
            yield Task(_check_claims, (table, rows, used))


def _check_claims(
    folder: Path, lemmas: Path, table: StoredTable, rows: list[Row], sequences: Mapping[str, NamedSequence]
) -> None:
    """A row that has no file is left out. The texts are kept by themselves too, for the site."""
    parts, units, kept = list[Part](), list[list[Unit]](), dict[str, str]()
    for i, row in enumerate(rows):
        asked, links = prove_row(table, row, sequences)
        assert asked.statement.claim
        stated = stored_range(map(str, json.loads(table.cell(row, "conditions"))))
        proof = proof_on(
            stated,
            [n for _, d in links if d.proof for n in d.proof.letters],
            (d.proof for _, d in links if d.proof),
        )
        with suppress(InputError):
            kept[row[0]] = claim_text(Proven(asked.statement.claim, proof, asked.scope))
            needs, _, text = kept[row[0]].partition("\n")
            parts.append(
                Part(f"{needs}\n{comment(row[0])}\nnamespace row{i}\n{text}end row{i}", f"row{i}.claim")
            )
            units.append([Unit(table.name, row[:1], 1, table.cell(row, "kind"))])
    (folder / TEXTS).write_text(json.dumps(kept), encoding="ascii")
    _run(folder, lemmas, (table.name, rows[0][0]), parts, units)


def _run(folder: Path, lemmas: Path, name: Row, parts: list[Part], units: list[list[Unit]]) -> None:
    stem = re.sub(r"[^\w.-]", "_", "_".join(name).replace("/", "over"), flags=re.ASCII)[:200]
    found = outcomes(parts, folder / f"{stem}.lean", lemmas) if parts else []
    results = [(unit, outcome) for own, outcome in zip(units, found, strict=True) for unit in own]
    (folder / OUTCOMES).write_text(json.dumps(results), encoding="ascii")
