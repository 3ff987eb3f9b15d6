import re
from fractions import Fraction

import pytest

from support import plain
from support.commands import gp
from support.random_sums import random_sum

PRIME = 10**9 + 7


@pytest.mark.parametrize("seed", range(400, 430))
def test_values_and_residues_agree_with_direct_summation(cli, seed):
    text = random_sum(seed)
    point = {name: c for name, c in {"n": 14, "r": -3, "x": "1"}.items() if re.search(rf"\b{name}\b", text)}
    at, expected = ",".join(f"{name}={c}" for name, c in point.items()), plain.value(text, **point)
    assert Fraction(cli("solve", text, "--at", at).out) == expected
    residue = expected.numerator * pow(expected.denominator, -1, PRIME) % PRIME
    assert int(cli("solve", text, "--at", at, "--mod", "10^9+7").out) == residue


@pytest.mark.parametrize("modulus", [PRIME, 1000, 5, 1])
def test_a_modulus_may_share_a_factor_with_a_denominator_of_the_form(cli, modulus):
    text = "sum(k=0..n) F(k)*F(n - k)"
    expected = sum(plain.NAMES["F"](k) * plain.NAMES["F"](400 - k) for k in range(401)) % modulus
    assert int(cli("solve", text, "--at", "n=400", "--mod", modulus).out) == expected


def test_the_largest_n(cli):
    script = f"F(j) = (Mod([1,1;1,0], {PRIME})^j)[1,2]; n = 10^100; print(lift(2 - F(n+3)/Mod(2, {PRIME})^n))"
    done = cli("solve", "sum(k=1..n) F(k)/2^k", "--at", "n=10^100", "--mod", PRIME)
    assert done.out.split() == gp(
        script.replace("F(j) = (Mod([1,1;1,0], ", "F = j -> (Mod([1,1;1,0], ").replace("; n =", ";\nn =")
    )


@pytest.mark.parametrize("prime", [2, 5, 7, 11, 101, PRIME])
@pytest.mark.parametrize("pq", [(1, -1), (2, 1), (3, 2), (5, 7)])
def test_large_powers_modulo_a_prime(cli, prime, pq):
    (p, q), step, power = pq, 3, 207
    w = plain.recurrence([p, -q], [2, 3])
    expected = sum(pow(int(w(step * k)), power, prime) for k in range(1, 41)) % prime
    options = ["--horadam", f"2,3,{p},{q}", "--step", step, "--power", power]
    assert int(cli("sum", *options, "-n", 40, "--mod", prime).out) == expected
    let = f"a(n) = {p}a(n-1) - ({q})*a(n-2), a(0)=2, a(1)=3"
    assert (
        int(cli("solve", f"sum(k=1..n) a({step}k)^{power}", "--let", let, "--at", "n=40", "--mod", prime).out)
        == expected
    )


def test_a_large_step(cli):
    script = f"print(lift(sum(k=0, 50, (Mod([1,1;1,0], {PRIME})^(10^18*k))[1,2]^1000)))"
    done = cli("solve", "sum(k=0..n) F(c*k)^s", "--at", "n=50,c=10^18,s=1000", "--mod", PRIME)
    assert done.out.split() == gp(script)


def test_outside_the_class_terms_are_added_up(cli):
    assert Fraction(cli("solve", "sum(k=1..n) 1/F(k)", "--at", "n=30").out) == plain.value(
        "sum(k=1..30) 1/F(k)"
    )
    done = cli("solve", "sum(k=1..n) 1/F(k)", "--at", "n=10^6")
    assert done.status == 3
    assert "10,000" in done.err


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--at", "m=3"], "m is no free letter"),
        (["--at", "n=1/2"], "whole number"),
        (["--at", "3"], "n=10^18"),
        (["--mod", "7"], "give a value for n"),
        (["--at", "n=3", "--mod", "0"], "modulus"),
        (["--at", "n=10^18"], "--mod"),
        (["--at", "n=3", "--format", "json"], "only a value"),
    ],
)
def test_bad_values(cli, options, message):
    done = cli("solve", "sum(k=1..n) F(k)", *options)
    assert done.status == 2
    assert message in done.err
