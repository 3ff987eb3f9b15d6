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
    "site",
    "lean",
    "tables",
    "catalog work",
    "answers",
    "finding",
    "proving",
    "language values",
    "algebra",
]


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
    name = module.split(".")[1]
    return next((i for i, names in enumerate(LAYERS) if name in names.split()), -1 if "__" in name else 99)


def test_each_stage_has_an_entry_for_each_stored_table():
    from ledin.identities.rows.proofs import PROVERS
    from ledin.site.plan import PAGES
    from ledin.tables.prove.proofs import CLAIMS
    from ledin.tables.schema import RANGES, SEQUENCES, TABLES
    from ledin.tables.write.plan import WRITERS

    stored = set(TABLES.values()) - {SEQUENCES, RANGES}  # those two only list what the others hold
    assert stored == set(WRITERS) == set(CLAIMS | PROVERS) == set(PAGES)


def test_imports_point_one_way():
    graph = dict(imports())
    assert len(list(TopologicalSorter(graph).static_order())) == len(graph)  # raises on a cycle
    assert not [
        (module, other) for module in graph for other in graph[module] if layer(other) < layer(module)
    ]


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
