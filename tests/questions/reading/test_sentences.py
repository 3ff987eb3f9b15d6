"""Whole sentences are read, offered or refused, and never answered as another question."""

import json
import pickle
import random

import pytest

import ledin
from support.random_sentences import disturbed, sentence


@pytest.mark.parametrize(
    ("text", "counterexample"),
    [
        ("F_n+2 = F_n+1 + 1", {"n": 0}),
        ("Check if F(n) > n, n >= 1", {"n": 1}),
        ("If S_n = 1 + 2 + ... + n then S_n = n^2", {"n": 2}),
        ("Let f(n) = 3^(2n) + 7. Show that 8 | f(n)", None),
        ("Q1 Prove that no Lucas number is divisible by 5. [4 marks]", None),
        ("Prove that 3^n > n^3 for n from 4 onwards", None),
        ("Prove that 3^n > n^3 for n from 3 onwards", {"n": 3}),
        ("v(n)^2 - D u(n)^2 = 4q^n where D = p^2 - 4q", None),
        (r"\sum_{i=0}^n L_iF_{n-i} = (n+1)F_n", None),
        ("Prove Cassini's identity", None),
        ("Prove d'Ocagne's identity for the Pell numbers", None),
        ("Let U_n denote the n-th Lucas number and V_n the n-th Pell number. Prove U_n >= V_n", {"n": 3}),
        (
            r"The sequence u_1, u_2, \ldots is such that u_1 = 3, u_{n+1} = 4u_n + 3. Show u_n = 4^n - 1",
            None,
        ),
        ("S(3,n) = P_1(3,n) F_n + P_2(3,n) F_{n+1} + C(3)", None),
        ("T(3,n) = P1(3,n) L_n + P2(3,n) L_{n+1} + K(3)", None),
        ("T(3,n) = P1(3,n) L_n + P2(3,n) L_{n+1} + C(3)", {"n": 0}),
        ("U_{2n}(s,t) = U_n(s,t) V_n(s,t)", None),
        ("F_{n+1}(x) + F_{n-1}(x) = L_n(x)", None),
        ("w_n(2,1;1,-1) = L_n", None),
    ],
)
def test_claims(text, counterexample):
    answer = ledin.check(text)
    assert (answer.verdict, answer.counterexample or None) == (
        "false" if counterexample else "proven",
        counterexample,
    )


@pytest.mark.parametrize(
    ("text", "result"),
    [
        ("(b) a_n = 2a_{n-1}, a_0 = 3", "3*2^n"),
        ("RSolve[a[n] == 2 a[n-1] + 1 && a[0] == 0, a[n], n]", "2^n - 1"),
        ("rsolve(y(n+1) - 3*y(n), y(n), {y(0): 1})", "3^n"),
        ("Sum(fibonacci(k), (k, 1, 10)).doit()", "143"),
        ("What is the sum of the squares of the first 5 Lucas numbers?", str(1 + 9 + 16 + 49 + 121)),
        ("total(n) = 2total(n-1), total(0) = 3", "3*2^n"),
        ("Find the 6th Pell number", "70"),
        ("What does the ratio of consecutive Fibonacci numbers converge to?", "phi"),
        ("A(5,2)", "26"),
        ("C(7)", "783890"),
    ],
)
def test_things_to_find(text, result):
    assert ledin.solve(text).result == result


@pytest.mark.parametrize(
    ("ask", "text", "suggestions"),
    [
        (
            ledin.check,
            "I am stuck on this. Prove F(2n) = F(n)L(n) for n > 0. Nothing works!",
            ["F(2*n) = F(n)*L(n), n >= 1"],
        ),
        (ledin.solve, "a(0) = 1,000, a(n) = 2a(n-1)", ["a(n) = 2*a(n - 1), a(0) = 1000"]),
        (
            ledin.solve,
            "the sum of the first n even Fibonacci numbers",
            ["sum(k=1..n) F(2*k)", "sum(k=1..n) F(3*k)"],
        ),
    ],
)
def test_an_offer_is_a_text_that_is_read(ask, text, suggestions):
    with pytest.raises(ledin.InputError) as offer:
        ask(text)
    assert list(offer.value.suggestions) == suggestions
    assert pickle.loads(pickle.dumps(offer.value)).suggestions == offer.value.suggestions
    assert all(ask(one).read for one in suggestions)


@pytest.mark.parametrize(
    "text",
    [
        r"\begin{pmatrix} 1 & 2 \end{pmatrix} = \begin{pmatrix} 2 & 1 \end{pmatrix}",
        r"\Phi(x) = \phi x",
        "T(n/2) >= 0",
        "C(n) > 0",
        "My friend says it is false that F(n) >= 0",
    ],
)
def test_no_verdict(text):
    with pytest.raises(ledin.InputError):
        ledin.check(text)


@pytest.mark.parametrize(
    ("text", "suggestions"), [("I wonder if F(n) < 2^n", ["F(n) < 2^n"]), ("F(n) <", [])]
)
def test_offers_and_refusals_on_the_command_line(cli, text, suggestions):
    plain, as_json = cli("check", text), cli("check", text, "--format", "json")
    assert (plain.status, plain.out, as_json.status) == (2, "", 2)
    assert all(one in plain.err for one in suggestions)
    assert json.loads(as_json.out).keys() == {"error", "suggestions"}
    assert json.loads(as_json.out)["suggestions"] == suggestions


@pytest.mark.parametrize(
    "text",
    [
        "F(n) > 0 or " * 200 + "n = 0",
        "Prove F(n) >= 0. " * 50,
        "n > 0 or n > 1 and " * 30 + "n > 2 iff n > 3",
    ],
)
def test_a_long_text_is_refused(text):
    with pytest.raises(ledin.InputError, match=r"limit|too many"):
        ledin.check(text)


@pytest.mark.parametrize("seed", range(150))
def test_a_meaning_in_random_words_is_read_back(seed):
    words, plain = sentence(random.Random(seed))
    said, meant = ledin.check(words), ledin.check(plain)
    assert (said.verdict, said.counterexample, said.range) == (
        meant.verdict,
        meant.counterexample,
        meant.range,
    ), words


@pytest.mark.parametrize("seed", range(300))
def test_no_negation_or_number_is_passed_over(seed):
    rng = random.Random(seed)
    words, _ = sentence(rng)
    changed = disturbed(words, rng)
    try:
        answer = ledin.check(changed)
    except ledin.InputError:
        return
    before = ledin.check(words)
    assert (answer.read, answer.range) != (before.read, before.range), changed
