"""No verdict or number is given for a question that was not asked."""

import pytest

import ledin
from ledin.api.typed import _scope
from ledin.questions.answers.reply import reply
from support import DATA

LINES = (DATA / "doubtful_sentences.txt").read_text(encoding="utf-8").splitlines()


def outcome(text, verb):
    """The verdict or the result, or None for a text that is offered, refused or undecided."""
    try:
        if verb == "check":
            return {"proven": "true", "false": "false"}.get(ledin.check(text).verdict)
        return ledin.solve(text).result
    except ledin.InputError:
        return None


@pytest.mark.parametrize(("mark", "meant", "text"), [line.split("\t") for line in LINES if line[0] != "#"])
def test_a_doubtful_sentence_is_right_or_unanswered(mark, meant, text):
    verb = "check" if meant in ("true", "false") or text.startswith("If") else "solve"
    assert outcome(text, verb) in {"answered": [meant], "open": [meant, None]}[mark]


@pytest.mark.parametrize(
    ("text", "offer"),
    [
        ("I am stuck on F(2n) = F(n)L(n)", "F(2*n) = F(n)*L(n)"),
        ("sum k^2 F(k+1)", "sum(k=1..n) k^2*F(k + 1)"),
        ("sum i^3 F(i)", "sum(i=1..n) i^3*F(i)"),
    ],
)
def test_an_offer_has_the_formulas_alone(text, offer):
    with pytest.raises(ledin.InputError) as refusal:
        ledin.solve(text) if "=" not in text else ledin.check(text)
    assert refusal.value.suggestions[0] == offer


def test_an_offer_interprets_no_word():
    with pytest.raises(ledin.InputError) as refusal:
        ledin.check("L(n) can't be divisible by 5")
    assert not any("|" in offer for offer in refusal.value.suggestions)


@pytest.mark.parametrize(
    ("text", "n", "value"),
    [
        (r"\sum_{k=1}^{n} k^3 3^k", 4, sum(k**3 * 3**k for k in range(5))),
        ("Sum(Pow(2, i)*i, (i, 1, n))", 6, sum(2**i * i for i in range(7))),
        ("rsolve(y(n)-3*y(n-1)-n, y(n), [2])", 2, 3 * (3 * 2 + 1) + 2),
        ("b_n = 4b_(n-1) - 3b_(n-2), b0 = 2, b1 = 5", 3, 4 * (4 * 5 - 3 * 2) - 3 * 5),
        ("x_n = x_(n-1) + y_(n-1), y_n = 2x_(n-1), x_1 = y_1 = 3", 3, 12),
    ],
)
def test_spellings_of_sums_and_recurrences(cli, text, n, value):
    assert cli("solve", text, "--at", f"n={n}").out.strip() == str(value)


def test_spellings_of_series_and_values():
    assert ledin.solve("1 + 3/4 + 5/4^2 + 7/4^3 + ...").result == "20/9"
    assert ledin.check("sum(k=1..inf) k*y^k = y/(1-y)^2, |y| < 1").verdict == "proven"
    assert ledin.check("sum(k=1..inf) k*y^k = y/(1-y)^2, |y| < 2").verdict != "proven"
    assert ledin.solve("sum(k=1..n) k^5*F(k) at n = 10^18 mod 10^9+7").result == "617450337"
    series = ledin.solve("sum(k=0..inf) F(k)*x^k")
    assert "|x| < 1/phi" in str(series)
    assert '"radius": "1/phi"' in series.export("json")
    said = ledin.check("$L_n = F_{n-1} + F_{n+1}$, where $L_n$ is the $n$th Lucas number")
    assert (said.verdict, said.read) == ("proven", "L(n) = F(n - 1) + F(n + 1)")


def test_the_copied_program_gives_the_residue():
    query = {"q": "sum(k=1..n) k^5*F(k)", "let": "", "at": "10^18", "mod": "10^9+7"}
    names = {}
    exec(reply(query, _scope(None))["copies"]["python"], names)
    assert (names["T"](10**18), names["T"](3)) == (617450337, 1 + 2**5 + 2 * 3**5)
