import ast
import os
import subprocess
import sys
from graphlib import TopologicalSorter

import pytest

from support import DATA, ROOT
from support.commands import contents, run

PACKAGE = ROOT / "pipeline" / "ledin"
# A module may import only from its own layer and those after it. docs/architecture.md shows them.
LAYERS = [
    "cli",
    "api browser build starter",
    "lean",
    "identities",
    "questions.answers",
    "questions.finding",
    "questions.proving",
    "questions.reading questions.language",
    "site",
    "tables",
    "printed",
    "catalog",
    "sums",
    "formulas values work",
    "algebra",
]
ANNEX = ("ledin.lean", "ledin.identities", "ledin.questions")
# These stand on sums/ and the ground alone, though they are drawn above other parts of the trunk.
ON_THE_SUMS = ("ledin.questions", "ledin.printed")


def imports():
    """Each module, with the modules of the package that it imports."""
    paths = {
        ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts): path
        for path in PACKAGE.rglob("*.py")
    }
    for module, path in paths.items():
        found = set()
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("ledin"):
                for name in node.names:
                    options = (
                        f"{node.module}.{name.name}",
                        f"{node.module}.{name.name}.__init__",
                        node.module,
                    )
                    found.add(
                        next((option for option in options if option in paths), f"{node.module}.__init__")
                    )
        yield module, found


def layer(module):
    """Its place in LAYERS. The package's own __init__ is above them all, and errors.py and its like below."""
    for i, names in enumerate(LAYERS):
        if any(f"{module}.".startswith(f"ledin.{name}.") for name in names.split()):
            return i
    return -1 if module.startswith("ledin.__") else len(LAYERS)


def test_each_stage_has_an_entry_for_each_stored_table():
    from ledin.identities import site as annex_site
    from ledin.identities.rows import plan as annex_plan
    from ledin.identities.rows.proofs import PROVERS
    from ledin.site.plan import PAGES
    from ledin.tables.prove.proofs import CLAIMS
    from ledin.tables.schema import COMPUTED, NUMBERED, RANGES, SEQUENCES, TABLES
    from ledin.tables.write.plan import WRITERS

    assert set(COMPUTED) == set(WRITERS) == set(CLAIMS) == set(PAGES)
    assert set(NUMBERED) == set(annex_plan.WRITERS) == set(PROVERS) == set(annex_site.PAGES)
    assert set(TABLES.values()) - {*COMPUTED, *NUMBERED} == {SEQUENCES, RANGES}  # those only list the others


def test_imports_point_one_way():
    graph = dict(imports())
    assert len(list(TopologicalSorter(graph).static_order())) == len(graph)  # raises on a cycle
    assert not [
        (module, other) for module in graph for other in graph[module] if layer(other) < layer(module)
    ]


@pytest.mark.parametrize("part", ON_THE_SUMS)
def test_questions_and_printed_tables_need_no_catalog_and_no_stored_table(part):
    used = {other for module, others in imports() if module.startswith(part) for other in others}
    outside = {other for other in used if not other.startswith(part)}
    assert outside and not [other for other in outside if layer(other) < layer("ledin.sums")]


@pytest.mark.parametrize(
    "command",
    [
        "table pell --pq 1,2 --format latex",
        "compute --catalog {data}/small.toml",
        "verify {data}/format-1",
        "diff {data}/format-1 {data}/format-1-identities",
    ],
)
def test_the_trunk_loads_nothing_of_the_annex(command):
    """Python lists the imports of the workers too."""
    arguments = [word.format(data=DATA) for word in command.split()]
    settings = os.environ | {"PYTHONPROFILEIMPORTTIME": "1"}
    done = run(*arguments, env=settings, status=1 if arguments[0] == "diff" else 0)
    loaded = [line.rpartition("|")[2].strip() for line in done.stderr.splitlines()]
    assert "ledin.algebra.recurrences.recurrence" in loaded
    assert not [module for module in loaded if module.startswith(ANNEX)]


@pytest.mark.parametrize("start", ["ledin.sums.prover", "ledin.tables.prove.verify", "ledin.site.render"])
def test_proof_and_pages_never_reach_the_solver(start):
    graph, reached = dict(imports()), {start}
    while (more := reached.union(*(graph[module] for module in reached))) != reached:
        reached = more
    assert "ledin.sums.summand" in reached
    assert not reached & {"ledin.sums.solver", "ledin.sums.series"}


def test_the_second_look_knows_no_rewriting():
    graph, reached = dict(imports()), {"ledin.questions.language.direct"}
    while (more := reached.union(*(graph[module] for module in reached))) != reached:
        reached = more
    assert not [module for module in reached if layer(module) < layer("ledin.questions.language")]
    assert not [module for module in reached if module.startswith("ledin.questions.reading")]
    assert "ledin.questions.language.moving" not in reached


def test_installed_wheel_builds_in_an_empty_folder(tmp_path, small_build):
    """The wheel is made from the source archive, as for an install from git."""
    python, installed, empty = [sys.executable, "-m"], tmp_path / "installed", tmp_path / "empty"
    subprocess.run([*python, "build", "--no-isolation", "--outdir", tmp_path, ROOT], check=True)
    (wheel,) = tmp_path.glob("*.whl")
    subprocess.run(
        [*python, "pip", "install", "--no-deps", "--no-index", "--target", installed, wheel], check=True
    )
    empty.mkdir()
    there = {"cwd": empty, "env": os.environ | {"PYTHONPATH": str(installed)}}
    asked = [sys.executable, "-c", "from ledin import resources; print(resources.ROOT)"]
    assert subprocess.check_output(asked, text=True, **there).startswith(str(installed))
    assert run("sum", "tribonacci", "-m", 0, "-n", 5, **there).stdout == "8\n"
    run("build", "--catalog", DATA / "small.toml", "--site-url", "https://example.org/", **there)
    assert contents(empty / "site") == contents(small_build / "site")
