"""The laws of laws.toml, the two theorems of proving/relations/lemmas.py, and the written proofs."""

import csv
import random
import re
from math import gcd

import pytest
from flint import fmpq

import ledin
from ledin.formulas.prose import Display, Math
from ledin.identities.pages.laws import law_scope
from ledin.identities.rows.proofs import prove_row
from ledin.questions.answers.verdict import written_proof
from ledin.questions.language.claims import relations_in
from ledin.questions.language.direct import Direct
from ledin.questions.language.laws import all_laws
from ledin.questions.reading.statement import read
from ledin.tables.prove.verify import read_contents
from ledin.tables.schema import IDENTITIES, STATEMENTS
from support.written_proofs import evaluated

ABBREVIATIONS = {"D": "(p^2 - 4q)", "e": "(b^2 - p*a*b + q*a^2)"}


@pytest.mark.parametrize("key", all_laws())
def test_every_formula_of_a_law_is_true(key):
    law, rng = all_laws()[key], random.Random(key)
    assert ledin.check(law.fibonacci).verdict == "proven"
    for text in (law.general, *re.findall(r"(?m)^    (.*)", law.proof)):
        for s, t in ((2, 3), (5, -2), (-1, 4)):  # the roots, so that p and q are coprime
            a, b, p, q = rng.randint(1, 9), rng.randint(10, 19), s + t, s * t
            values = {"a": a, "b": b, "p": p, "q": q, "s": s, "t": t, "x": 7, "z": 11}
            values |= {"D": p * p - 4 * q, "e": b * b - a * (p * b - q * a)}
            values |= {name: rng.randint(1, 7) for name in "hijmnr"}
            direct = Direct(
                law_scope().sequences, {name: fmpq(value) for name, value in values.items()}, 10**6
            )
            for part in text.split(" and "):
                assert direct.holds(read(part, law_scope()).claim, {}), part
        for part in text.split(" and ") if not law.note else ():
            assert ledin.check(re.sub(r"\b[De]\b", lambda letter: ABBREVIATIONS[letter[0]], part)), part


@pytest.mark.parametrize("p", range(-3, 5))
@pytest.mark.parametrize("q", [-4, -3, -2, -1, 1, 2, 3])
def test_the_gcd_law_is_proven_only_where_it_holds(p, q):
    terms = [0, 1]
    while len(terms) < 40:
        terms.append(p * terms[-1] - q * terms[-2])
    for side, value in (("g(gcd(m, n))", int), ("abs(g(gcd(m, n)))", abs)):
        answer = ledin.check(
            f"gcd(g(m), g(n)) = {side}", let=f"g(n) = ({p})g(n-1) - ({q})g(n-2), g(0)=0, g(1)=1"
        )
        holds = all(gcd(terms[m], terms[n]) == value(terms[gcd(m, n)]) for m in range(40) for n in range(40))
        assert bool(answer) == (holds and gcd(p, q) == 1)


@pytest.mark.parametrize(
    "text",
    [
        "gcd(L(m), L(n)) = L(gcd(m, n))",
        "gcd(F(m), F(n)) = Pell(gcd(m, n))",
        "gcd(F(m), F(n + 1)) = F(gcd(m, n))",
        "gcd(F(m), F(m)) = F(gcd(m, n))",
        "gcd(F(m)^2, F(n)) = F(gcd(m, n))",
        "gcd(F(m), F(n))^2 = F(gcd(m, n))",
        "gcd(F(m), F(n)) = F(gcd(m, n))^2",
        "gcd(F(m), F(n)) = F(gcd(m, n)) (mod 0)",
        "gcd(J(m), J(n)) = J(gcd(m, n)) for all integers m, n",
        "root(r^3 - r^2 - r - 1)^(n - 2) <= Tri(n), n >= 2",
        "Tri(n) <= root(r^3 - r^2 - r - 1)^(n - 3), n >= 9",
        "Tri(n) < root(r^3 - r^2 - r - 1)^(n - 2), n >= 2",
        "Tri(n) <= root(r^3 - r - 1)^(n + 9), n >= 0",
        "Tri(2n) <= root(r^3 - r^2 - r - 1)^(n + 9), n >= 0",
        "Tri(n)^2 <= root(r^3 - r^2 - r - 1)^(n + 9), n >= 0",
    ],
)
def test_a_law_with_one_thing_changed_is_not_proven(text):
    assert ledin.check(text).verdict != "proven"


@pytest.mark.parametrize(
    ("text", "phrases"),
    [
        ("F(n)^2 + F(n+1)^2 = F(2n+1)", ["We use Binet's formula", "phi*psi = -1"]),
        ("sum(k=0..n) binomial(n,k)*F(k) = F(2n)", ["binomial theorem", "1 + phi = phi^2"]),
        ("lim(n->inf) F(n+1)/F(n)", ["abs(psi/phi) < 1"]),
        ("a(n) = 2a(n-1) + n, a(0) = 0", ["C*n + D", "Comparing coefficients gives"]),
        ("x(n+1) = x(n) + 2y(n), y(n+1) = x(n) + y(n), x(0)=1, y(0)=0", ["x(n + 2) = 3*x(n) + 4*y(n)"]),
        ("gcd(J(m), J(n)) = J(gcd(m, n))", ["Cassini", "Euclid"]),
    ],
)
def test_a_proof_says_what_a_book_would(text, phrases):
    ask = ledin.check if text.count("=") == 1 or "F(2n)" in text else ledin.solve
    steps = "\n".join(ask(text, steps=True).steps)
    assert [phrase for phrase in phrases if phrase not in steps] == []


def cited(lines):
    """The equations that a step gives as its reason, or that the proof opens by quoting."""
    for before, line in zip([(), *lines], lines, strict=False):
        if isinstance(line, Display):
            yield from (part.sides for part in line.reason if isinstance(part, Math))
            if before == ("We use Binet's formula:",):
                yield line.math.sides


@pytest.mark.slow
@pytest.mark.parametrize("share", range(4))
@pytest.mark.parametrize("table", [IDENTITIES, STATEMENTS], ids=lambda table: table.name)
def test_every_line_of_every_stored_proof(default_tables, table, share, monkeypatch):
    """The build has had the prover check these very lines. Here they are evaluated without it."""
    monkeypatch.setattr("ledin.questions.answers.steps.checked._holds", lambda *_: True)
    sequences = read_contents(default_tables).sequences
    with (default_tables / f"{table.name}.csv").open(encoding="utf-8") as file:
        rows = list(csv.reader(file))[1:]
    count = 0
    for row in rows[share::4]:
        asked, links = prove_row(table, tuple(row), sequences)
        lines, claim = written_proof(links, asked.scope), relations_in(asked.statement.claim)[0]
        assert set(claim.sides) not in map(set, cited(lines)), row[0]
        try:
            # The point is odd, as the sums of J(h*k + r) leave out every even h.
            count += evaluated(lines, claim.sides, asked.scope, start=17)
        except AssertionError as error:
            raise AssertionError(row[0]) from error
    assert count > len(rows) // 2
