import itertools
import random
import re
from contextlib import suppress
from pathlib import Path

import pytest

from ledin import InputError, resources
from ledin.build import whole_catalog
from ledin.catalog import read_catalog
from support import DATA, PUBLISHED

CLEAN = """[tables]
max_m = 3
shifts = "-1..2"

[[sequence]]
id = "ete"
name = "Été − numbers"
horadam = { a = "1/10", b = "1/2", p = 1, q = -1 }
"""
SMALLEST = '[tables]\nmax_m = 4\n[[sequence]]\nid = "f"\nhoradam = { a = 0, b = 1, p = 1, q = -1 }\n'


def read(content):
    Path("mine.toml").write_bytes(content if isinstance(content, bytes) else content.encode())
    return whole_catalog(Path("mine.toml"))


def problems(content):
    with pytest.raises(InputError) as refusal:
        read(content)
    return str(refusal.value).splitlines()


@pytest.mark.parametrize(
    "typed",
    [
        *(CLEAN.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("É", "E\u0301"),
        CLEAN.replace(" = ", "\u00a0= "),
        re.sub(r"tables|max_m|sequence|horadam|id|\b[abpq]\b", lambda key: key[0].upper(), CLEAN),
        CLEAN.replace("= 3", '= "3"').replace("= -1 }", "= ' -1 ' }"),
        CLEAN.replace("-1", "−1"),
        CLEAN.replace('"1/10"', "0.1").replace('"1/2"', '"0.5"'),
        CLEAN.replace('"1/10"', "1e-1").replace("= 3", "= 3.0"),
        CLEAN + 'oeis = ""\n',
    ],
    ids=itertools.count(),
)
def test_catalog_as_people_save_it_equals_the_clean_one(typed):
    assert read(typed) == read(CLEAN)


def test_decimal_never_passes_through_a_float():
    catalog = read(CLEAN.replace('"1/10"', "0.30000000000000000000001"))
    assert str(catalog.entries[0].sequence.w.initial[0]) == f"{3 * 10**22 + 1}/{10**23}"


def test_smallest_catalog_yields_only_its_sequence():
    catalog = read(SMALLEST)
    assert [(entry.constants, entry.variants) for entry in catalog.entries] == [(((0, 4),), ())]
    assert (list(catalog.families.values()), catalog.general_max_m) == ([4], None)


def test_default_catalog_has_every_published_sequence_with_its_terms():
    found = {
        entry.sequence.oeis: entry.sequence.w for entry in read_catalog(resources.DEFAULT_CATALOG).entries
    }
    for entry in PUBLISHED["sequences"]:
        assert list(map(str, found[entry["oeis"]].terms(len(entry["terms"])))) == entry["terms"]


def test_all_problems_come_at_once_before_anything_is_written(cli, tmp_path):
    entry = '[[sequence]]\nid = "{}"\n{} = {{ a = 0, b = 1, p = 1, q = {} }}\n'.format
    Path("mine.toml").write_text(
        '[tables]\nmax_m = 3\nshifts = "5..-5"\n'
        + entry("one", "horadm", 1)
        + entry("ONE", "horadam", 1)
        + entry("../up", "horadam", 1)
        + entry("flat", "horadam", 0)
    )
    status, out, err = cli("build", "--catalog", "mine.toml")
    assert (status, out, [path.name for path in tmp_path.iterdir()]) == (2, "", ["mine.toml"])
    expected = [
        ("[tables]: shifts", "runs backwards"),
        ("sequence 1 ('one')", "unknown key 'horadm'; did you mean 'horadam'?"),
        ("sequence 2 ('ONE')", "duplicate id"),
        ("sequence 3 ('../up')", "not a safe file name"),
        ("sequence 4 ('flat')", "q must not be 0"),
    ]
    for line, (place, cause) in zip(err.splitlines(), expected, strict=True):
        assert line.startswith(f"error: mine.toml: {place}")
        assert cause in line


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"f"', '"nul"', "not a safe file name"),
        ('"f"', '"123"', "meaning of its own"),
        ('"f"', "“f”", "straight quotes"),
        ("a = 0", "a = 2/3", "needs quotes"),
        ("a = 0", "a = true", "must be a number"),
        ("a = 0", "a = 1979-05-27", "must be a number"),
        ("a = 0", "a = nan", "not a number"),
        ("a = 0", 'a = "i"', "rational numbers"),
        ("a = 0, ", "", "'a' is missing"),
        ("a = 0", "a = 0, A = 0", "given twice"),
        ("[[sequence]]", "[sequence]", "two pairs of brackets"),
        ("max_m = 4", "max_m = -1", "0 or more"),
        ("max_m = 4", 'max_m = 4\nshifts = "1..2..3"', "range such as"),
        ("max_m = 4", "max_m = 5001", "limit of 5,000"),
        ("max_m = 4", "max_m = 5000", "limit of 20 GB"),
        ("max_m = 4", 'max_m = 4\nshifts = "0..1e9"', "limit of -50..50"),
        ("max_m = 4", "max_m = 4\n[[variant]]\npower = 51", "limit of 50"),
        ("max_m = 4", "max_m = 4\n[[variant]]\nstep = 10001", "limit of 10,000"),
        ("max_m = 4", "max_m = 4\n[[variant]]\nweight = 0", "must not be zero"),
        ("a = 0", "a = 1e100", "limit of 100 digits"),
        ("a = 0", "a = 0x" + "f" * 5000, "limit of 100 digits"),
        ("a = 0", "a = " + "9" * 5000, "past every limit"),
        ("a = 0", "a = " + "[" * 5000, "past every limit"),
        ("p = 1", "p = 1e15", "limit of 15 digits"),
    ],
    ids=lambda text: text[:30],
)
def test_problem_names_its_cause(old, new, cause):
    (line,) = problems(SMALLEST.replace(old, new))
    assert line.startswith("mine.toml: ")
    assert cause in line


def test_legacy_code_page_is_not_guessed():
    assert "save it as UTF-8" in problems(CLEAN.replace("−", "-").encode("cp1252"))[0]


def test_mutated_catalogs_are_read_or_refused():
    rng, source, accepted = random.Random(5), (DATA / "small.toml").read_text(encoding="utf-8"), 0
    values = [
        "0",
        "-1",
        "1e400",
        "inf",
        "[]",
        "{}",
        "[{}]",
        '""',
        '"1/0"',
        "07:32:00",
        '"\\u0000"',
        "5000",
        '"',
    ]
    places = list(re.finditer(r'(?<== )("[^"\n]*"|\[[^\]\n]*\]|-?\d+|\{.*\})', source))
    for _ in range(400):
        place = rng.choice(places)
        with suppress(InputError):
            accepted += bool(read(source[: place.start()] + rng.choice(values) + source[place.end() :]))
    assert 0 < accepted < 200
