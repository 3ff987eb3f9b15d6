"""The file for a typed answer says what the answer says, and Lean rejects it once it is made false."""

import os
import re
import subprocess
from contextlib import suppress
from fractions import Fraction
from itertools import count, islice

import pytest

import ledin
from ledin.lean.claims import answer_text, claim_text
from ledin.lean.library import comment
from support import plain
from support.commands import program
from support.random_sums import random_sum

# A true claim, and a change to its file that makes it false: of one digit, or of its range.
KINDS = [
    ("sum(k=1..n) k*F(k) = n*F(n+2) - F(n+3) + 2", r"\+ \(2 : Rat\)|(?<=\.const )\(2 : Rat\)", "2", "3"),
    ("sum(k=0..n) F(k)*L(n-k) = (n+1)*F(n)", r"\(1 : Rat\)\)(?= \* |\) \(\.term F)", "1", "2"),
    ("sum(k=0..n) binomial(n,k)*F(3k) = 2^n*F(2n)", r"\(2 : Rat\)", "2", "3"),
    ("L(n) = 3 + sum(k=1..n-2) L(k), n >= 2", r"2 ≤ n", "2", "1"),
    ("L(m)L(n) - 5F(m)F(n) = 2(-1)^n L(m-n)", r"\(5 : Rat\)", "5", "4"),
    ("sum(k=1..n) floor(k/2) = floor(n/2)*floor((n+1)/2)", r"total \(1\)|\.sum \(\.lit 1\)", "1", "3"),
    ("a(n) = 5*2^n - n - 2, where a(n) = 2a(n-1) + n, a(0) = 3", r"\(3 : Rat\)", "3", "4"),
    ("sum(k=0..n) F(k)*x^k = x*(1 - x^n*(x*F(n) + F(n+1)))/(1 - x - x^2)", r"\(x : Rat\) \^ \(2", "2", "3"),
    ("v(n)^2 - (p^2 - 4q)u(n)^2 = 4q^n", r"\(4 : Rat\) \* \(power", "4", "5"),
    ("5 | F(5n)", r"\(5 : Rat\)", "5", "7"),
    ("3 | F(n) iff 4 | n", r"\(4 : Rat\)", "4", "2"),
    ("7 | F(n+24) iff 8 | n", r"\(8 : Rat\)", "8", "4"),
    ("2^n > n^2, n >= 5", r"5 ≤ n", "5", "4"),
    (
        "gcd(J(m), J(n)) = J(gcd(m, n))",
        r"⟨\[\(2 : Rat\), \(1|\(0\) \(1\) \(1|\(\(1 : Rat\) \* J \(j \+ ",
        "(1",
        "(2",
    ),
    ("gcd(L(n), L(n+1)) = 1", r"right \(n : Nat\) : Rat := \(1", "(1", "(2"),
    ("F(10) = 55", r"\(55", "55", "56"),
]


def text_of(answer):
    return answer_text(answer._report.proven)


@pytest.mark.parametrize("share", range(2))
def test_each_kind_is_accepted_and_its_change_is_rejected(judge, share):
    """Both as the tables have it checked and as `check` prints it, which may be another proof."""
    true, false = [], []
    for claim, place, old, new in KINDS[share::2]:
        answer = ledin.check(claim)
        for text in dict.fromkeys([claim_text(answer._report.proven), text_of(answer)]):
            true.append(text)
            false.append(re.sub(place, lambda match, old=old, new=new: match[0].replace(old, new), text))
            assert false[-1] != text, claim
    assert judge(true) == ["accepted"] * len(true)
    assert judge(false) == ["rejected"] * len(false)


def test_long_periods_and_equal_parts_are_accepted(judge):
    claims = ["F(n+16) = F(n) (mod 7)", "F(n+60) = F(n) (mod 10)", "5 = 5F(n) (mod 5)", "3 = F(4n) (mod 3)"]
    claims += ["L(n) >= L(n)", "F(2n) <= F(2n)"]
    assert judge([text_of(ledin.check(claim)) for claim in claims]) == ["accepted"] * len(claims)


def exported_sums():
    for seed in count():
        with suppress(ledin.InputError):
            answer = ledin.solve(random_sum(seed))
            if (
                answer._report.proven
                and answer._report.letters == ("n",)
                and "(p : Rat)" not in (text := text_of(answer))
            ):
                yield answer.read, text


def test_random_sums_are_accepted_and_their_sides_are_the_direct_sums(judge, lean):
    sums = list(islice(exported_sums(), 10))
    assert judge(text for _, text in sums) == ["accepted"] * len(sums)
    sides = (re.findall(r"(?ms)^def .*?(?=^\S)", text) for _, text in sums)
    source = "".join(
        f"namespace one{i}\n{''.join(own)}#eval left 6\n#eval right 9\nend one{i}\n"
        for i, own in enumerate(sides)
    )
    printed = subprocess.check_output(
        [program("lean"), "--stdin"],
        input="import Lemmas\n" + source,
        text=True,
        env=os.environ | {"LEAN_PATH": str(lean.lemmas)},
    )
    values = [
        Fraction(re.sub(r"[() ]|: Rat", "", line))
        for line in printed.splitlines()
        if re.match(r"[-(\d]", line)
    ]
    assert values == [plain.value(read, n=n) for read, _ in sums for n in (6, 9)]


@pytest.mark.parametrize(
    "arguments", [("solve", "sum(k=1..n) F(k)^2"), ("form", "pell", "-m", 30, "--weight", "1/2", "--step", 2)]
)
def test_a_printed_file_stands_by_itself(cli, tmp_path, arguments):
    text = cli(*arguments, "--format", "lean").out
    assert not re.search(r"\b(import|sorry|native_decide|axiom)\b", text)
    (tmp_path / "Claim.lean").write_text(
        text + "#print axioms claim\n#eval left 3 == right 3\n", encoding="utf-8"
    )
    printed = subprocess.check_output([program("lean"), "Claim.lean"], text=True)
    assert printed == "'claim' depends on axioms: [propext, Classical.choice, Quot.sound]\ntrue\n"


def test_a_file_with_hypotheses_shows_a_point():
    assert "theorem hypotheses_can_hold" in ledin.solve("sum(k=1..n) w(k)").export("lean")
    assert "theorem claim (n : Nat) (given1 : 5 ≤ n)" in ledin.check("2^n > n^2, n >= 5").export("lean")


@pytest.mark.parametrize(
    ("command", "text", "status", "reason"),
    [
        ("solve", "lim(n->inf) F(n+1)/F(n)", 3, "a limit"),
        ("solve", "sum(k=1..inf) F(k)/2^k", 3, "an infinite sum"),
        ("check", "F(n) <= phi^n", 3, "phi"),
        ("solve", "sum(k=1..n) 1/(F(k)*F(k+2))", 3, "varies"),
        ("solve", "7 | F(n)", 3, "no proven formula"),
        ("check", "F(n) < 5", 1, "false"),
    ],
)
def test_what_has_no_file_says_why(cli, command, text, status, reason):
    done = cli(command, text, "--format", "lean")
    assert (done.status, done.out) == (status, "")
    assert reason in done.err


def test_a_name_stays_a_name(judge):
    rule = "{0}(n) = 2{0}(n-1), {0}(0) = 1"
    answers = [
        ledin.check(f"{name}(n) = 2^n", let=rule.format(name))
        for name in ("fun", "total", "left", "Nat", "C")
    ]
    assert judge(map(text_of, answers)) == ["accepted"] * len(answers)
    assert comment("a\naxiom bad : False\r\u2028-/").splitlines() == ["-- a axiom bad : False  -/"]


def test_another_axiom_is_not_accepted(judge):
    texts = [
        "axiom bad : False\ntheorem claim : 1 = 2 := bad.elim",
        "theorem claim : 1 = 2 := sorry",
        "theorem claim : 2 ^ 9 = 512 := by native_decide",
    ]
    assert "accepted" not in judge("-- needs: Definitions\n" + text for text in texts)
