"""A catalog as tasks, in the order of their rows. The plan never depends on the number of cores."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from typing import TypeAlias

from flint import fmpq

from ledin.algebra.numbers.exact import Number
from ledin.catalog import Catalog, Entry, Family, NamedSequence
from ledin.tables.schema import (
    CONSTANTS,
    EULERIAN,
    FORMS,
    GENERAL,
    POLYNOMIALS,
    VARIANTS,
    StoredTable,
)
from ledin.tables.write import compute_rows
from ledin.work.tasks import Task

# The digits of one m grow about as m², and a piece should hold some 60 MB.
_PIECE = 20_000_000
_FEWEST_IN_A_PIECE = 20  # values of m, as the first of a piece costs several times as much as the others
# polars infers a column's type from this many rows.
_ROWS_SAMPLED = 100
_FAMILIES_IN_A_TASK = 25  # of the table `forms`

COMPUTING = "Computing the tables"
# For each table, the label of its stage and what plans its tasks.
Writers: TypeAlias = dict[StoredTable, tuple[str, Callable[[Catalog], Iterable[Task]]]]


def stages(catalog: Catalog, writers: Writers) -> dict[str, list[Task]]:
    """Return the tasks that write every table, by the label of their stage."""
    found = defaultdict[str, list[Task]](list)
    for label, tasks_of in writers.values():
        found[label] += tasks_of(catalog)
    return found


def _kin(catalog: Catalog) -> list[tuple[Entry, ...]]:
    """The sequences in groups that share a recurrence."""
    kin: dict[tuple[Number, ...], list[Entry]] = defaultdict(list)
    for entry in catalog.entries:
        kin[*entry.sequence.w.coefficients, entry.sequence.w.constant].append(entry)
    return list(map(tuple, kin.values()))


def _family_tasks(catalog: Catalog) -> list[Task]:
    """Return the tasks of each family, in pieces. The first piece also writes its members' constants."""
    horadam = {group[0].sequence.w.pq: group for group in _kin(catalog) if group[0].sequence.w.is_horadam}
    leaders = _leaders(catalog.families)
    plan = [Task(compute_rows.write_family, (family, range(1), 0, ())) for family in leaders]
    for family, top in catalog.families.items():
        members = horadam.get(family, ())
        max_m = max([top, *(m for entry in members for _, m in entry.constants)])
        first_m = 1 if family in leaders else 0
        for degrees in _pieces(first_m, top):
            plan.append(Task(compute_rows.write_family, (family, degrees, max_m, members)))
            members = ()
    return plan


def _forms_tasks(catalog: Catalog) -> Iterator[Task]:
    forms = catalog.forms
    leaders = _leaders(forms)
    wanted = [(family, range(1)) for family in leaders]
    for family, max_m in forms.items():
        if degrees := range(1 if family in leaders else 0, max_m + 1):
            wanted.append((family, degrees))
    for start in range(0, len(wanted), _FAMILIES_IN_A_TASK):
        yield Task(compute_rows.write_forms, (wanted[start : start + _FAMILIES_IN_A_TASK],))


def _variant_tasks(catalog: Catalog) -> list[Task]:
    return [Task(compute_rows.write_variants, (group,)) for group in _kin(catalog)]


def _general_tasks(catalog: Catalog) -> Iterator[Task]:
    if catalog.general_max_m is not None:
        yield Task(compute_rows.write_general, (catalog.general_max_m,))


def _eulerian_tasks(catalog: Catalog) -> Iterator[Task]:
    if catalog.eulerian_max_m is not None:
        yield Task(compute_rows.write_eulerian, (catalog.eulerian_max_m,))


WRITERS: Writers = {
    POLYNOMIALS: (COMPUTING, _family_tasks),
    FORMS: (COMPUTING, _forms_tasks),
    VARIANTS: (COMPUTING, _variant_tasks),
    CONSTANTS: (COMPUTING, lambda _: ()),  # those two write them, from the same solution
    GENERAL: (COMPUTING, _general_tasks),
    EULERIAN: (COMPUTING, _eulerian_tasks),
}


def ordered_sequences(catalog: Catalog) -> list[NamedSequence]:
    """In the catalog's order, but for a leader that a reader's sample would miss."""
    sequences = [entry.sequence for entry in catalog.entries]
    firsts = {sequence.w.pq: sequence for sequence in reversed(sequences) if sequence.w.is_horadam}
    for family in _leaders(sequence.w.pq for sequence in sequences if sequence.w.is_horadam):
        if sequences.index(firsts[family]) >= _ROWS_SAMPLED - 1:
            sequences.remove(firsts[family])
            sequences.insert(1, firsts[family])
    return sequences


def _leaders(families: Iterable[Family]) -> list[Family]:
    """Return the first family whose p is no whole number, and the first whose q is none.

    Their rows come first. A CSV reader that saw only integers there would fail on a later 2/3.
    """
    listed = list(families)
    found = (next((family for family in listed if not _is_whole(family[i])), None) for i in range(2))
    return list(dict.fromkeys(filter(None, found)))


def _is_whole(value: Number) -> bool:
    return isinstance(value, fmpq) and value.q == 1


def _pieces(first: int, last: int) -> list[range]:
    starts, work = [first], 0
    for m in range(first, last + 1):
        if work > _PIECE and m - starts[-1] >= _FEWEST_IN_A_PIECE:
            starts.append(m)
            work = 0
        work += m * m
    return [range(start, stop) for start, stop in pairwise([*starts, last + 1])]
