"""A rebuild after one sequence has changed: the bytes of a build from nothing, for a part of its work."""

import pytest

from ledin.catalog import read_catalog
from ledin.identities.rows.relatives import Relatives
from support import ROOT
from support.commands import contents, run

SETTINGS = """
[tables]
max_m = 2
constants_max_m = 4

[identities]
max_m = 0
binomial = ["pell"]

[facts]
statements = ["lucas"]
periods = ["pell"]
"""
ENTRY = '[[sequence]]\nid = "{}"\nsymbol = "{}"\nhoradam = {{ a = {}, b = {}, p = {}, q = -1 }}\n'.format
KEPT = SETTINGS + ENTRY("lucas", "L", 2, 1, 1) + ENTRY("pell", "P", 0, 1, 2)
# The third sequence is related to none. Once changed, it is named in the laws of the Lucas numbers.
CATALOGS = {
    "without": KEPT,
    "added": KEPT + ENTRY("third", "F", 0, 1, 3),
    "changed": KEPT + ENTRY("third", "F", 0, 1, 1),
}


def build(name, out):
    (catalog := out.parent / f"{name}.toml").write_text(CATALOGS[name], encoding="utf-8")
    run("build", "--catalog", catalog, "--out", out)
    return contents(out / "data" / "tables"), contents(out / "site")


def cached(out, *patterns):
    return {path: path.stat().st_mtime_ns for one in patterns for path in out.glob(f".ledin/cache/*/{one}")}


def test_changing_adding_and_removing_a_sequence_give_the_bytes_of_a_clean_build(tmp_path):
    out = tmp_path / "out"
    without = build("without", out)
    work = ("statements.*.json", "identities.*.json", "proofs/*/*.json", "sequences/*/facts/index.md")
    before = cached(out, *work)
    assert all(cached(out, pattern) for pattern in work)

    assert build("added", out) == build("added", tmp_path / "added")
    assert before.items() <= cached(out, *work).items(), "work on unrelated sequences was done again"

    for path in list(cached(out, "identities.*.json", "proofs/identities/*.json")):
        text = path.read_text(encoding="utf-8")
        path.unlink()  # it may be a hard link to a published file
        path.write_text(text.replace("1", "7"), encoding="utf-8")
    changed = build("changed", out)
    assert changed == build("changed", tmp_path / "changed")
    assert b"F=third" in changed[0]["statements.csv"]

    assert build("without", out) == without


@pytest.mark.parametrize(
    ("about", "related", "unrelated"),
    [
        (["fibonacci"], {"lucas", "leonardo", "fibonacci-bisection"}, {"pell", "tribonacci", "jacobsthal"}),
        (["pell"], {"balancing", "pell-lucas"}, {"fibonacci", "u-4-1"}),
        (["jacobsthal"], {"jacobsthal-lucas"}, {"fibonacci", "mersenne"}),
        (["padovan", "lucas"], {"perrin", "fibonacci"}, {"narayana", "pell"}),
    ],
)
def test_sequences_are_related_when_their_roots_share_a_field(about, related, unrelated):
    entries = read_catalog(ROOT / "data" / "catalog.toml").entries
    found = {w.id for w in Relatives(entry.sequence for entry in entries).of(about).values()}
    assert related | set(about) <= found and not unrelated & found
