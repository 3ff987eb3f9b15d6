"""The paper is a second computation: a slip in one of its routes, even at m = 100, stops `ledin verify`."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from ledin.build import prove
from ledin.caches import forget
from ledin.errors import BuildError
from ledin.sums import crosscheck, paper
from support.commands import run

ENTRY = '[[sequence]]\nid = "{}"\nhoradam = {{ a = {}, b = 1, p = {}, q = -1 }}\n'.format
CATALOG = '[tables]\nmax_m = 100\nshifts = "-1..0"\n' + ENTRY("lucas", 2, 1) + ENTRY("pell", 0, 2)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    out = tmp_path_factory.mktemp("whole")
    (out / "catalog.toml").write_text(CATALOG)
    run("compute", "--catalog", "catalog.toml", "--formats", "csv", cwd=out)
    return out / "data" / "tables"


def last_changed(route):
    return [*route[:-1], route[-1] + 1]


def in_part(place):
    return lambda parts, *_: tuple(last_changed(one) if i == place else one for i, one in enumerate(parts))


@pytest.mark.parametrize(
    ("owner", "name", "slip", "message"),
    [
        (crosscheck, "_theorem_3", in_part(1), r"p=2, q=-1, m=100.* Theorem 3"),
        (crosscheck, "_theorem_1", in_part(0), r"p=1, q=-1, m=100.* Theorem 1"),
        (crosscheck, "_theorem_1", in_part(3), r"lucas, m=100, r=0.* Theorem 1"),
        (paper, "theorem_3_constants", lambda C, *_: last_changed(C), r"pell, m=100, r=-1.* Theorem 3"),
        (
            paper,
            "explicit_constant",
            lambda C, m, *_: C + int(m == 100),
            r"lucas, m=100, r=0.* Eulerian forms",
        ),
        (
            paper,
            "explicit_polynomials",
            lambda P, m, *_: (P[0], P[1] + int(m == 100)),
            r"m=100.* Eulerian forms",
        ),
    ],
)
def test_the_last_row_is_compared(folder, monkeypatch, owner, name, slip, message):
    forget(crosscheck._theorem_1, crosscheck._theorem_3)
    right = getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *arguments: slip(right(*arguments), *arguments))
    with ThreadPoolExecutor(1) as pool, pytest.raises(BuildError, match=message):
        prove(folder, pool)
