import random
import re
from fractions import Fraction

import pytest

from ledin import InputError
from ledin.algebra.numbers.exact import parts
from ledin.algebra.numbers.typed import parse_number


def parsed(text):
    return tuple(Fraction(str(part)) for part in parts(parse_number(text)))


@pytest.mark.parametrize(
    ("text", "real", "imag"),
    [
        ("0.1", "1/10", 0),
        ("0.1234567890123456789012345", Fraction(1234567890123456789012345, 10**25), 0),
        (" −2 / 6 ", "-1/3", 0),
        ("+.5", "1/2", 0),
        ("1E-3", "1/1000", 0),
        ("007", 7, 0),
        ("i", 0, 1),
        ("-i/2", 0, "-1/2"),
        ("1+2i", 1, 2),
        ("2*I - 1", -1, 2),
        ("1/2-3/4i", "1/2", "-3/4"),
        ("1+0i", 1, 0),
        ("10^9+7", 1000000007, 0),
        ("2**3**2", 512, 0),
        ("-2^2", -4, 0),
        ("(-2)^-3 * 4", "-1/2", 0),
        ("119*2^23+1", 998244353, 0),
        ("10^100 - 1", 10**100 - 1, 0),
        ("(1+i)^2 - 1/2^3", "-1/8", 2),
        ("(-1)^(10^18+1)", -1, 0),
    ],
)
def test_number_is_read_as_typed(text, real, imag):
    assert parsed(text) == (Fraction(real), Fraction(imag))


@pytest.mark.parametrize(
    "text",
    [
        *(
            "",
            " ",
            "-",
            ".",
            "e5",
            "1e",
            "1/",
            "/2",
            "1/0",
            "0^-1",
            "2^(1/2)",
            "1 2",
            "1,5",
            "(1",
            "--1",
            "ii",
        ),
        *(
            "9^9^9",
            "10^100",
            "(" * 900,
            "1ii",
            ".i",
            "nan",
            "inf",
            "0x10",
            "2***3",
            "²",
            "٣",
            "1\x00",
            "__import__('os')",
        ),
        *("1e999999999", "1e-999999999", "9" * 101, "9" * 100_000),
    ],
    ids=lambda text: repr(text[:20]),
)
def test_anything_else_is_refused_in_one_short_line(text):
    with pytest.raises(InputError) as refusal:
        parse_number(text)
    assert len(str(refusal.value)) < 120
    assert "\n" not in str(refusal.value)


def test_random_text_is_refused_or_read_as_python_reads_it():
    rng, agreed = random.Random(1), 0
    for _ in range(5000):
        text = "".join(rng.choices("0123456789./-+e", k=rng.randint(1, 4)))
        try:
            expected = Fraction(text)
        except (ValueError, ZeroDivisionError):
            expected = None
        if expected is None and re.search(r"[\d.][-+]|/[-+.]|[.e/].*/|/.*[.e]", text):
            continue  # arithmetic, which Fraction does not read
        try:
            found = parsed(text)
        except InputError as error:
            assert expected is None or "limit" in str(error), text
        else:
            assert expected is None or found == (expected, 0), text
            agreed += 1
    assert agreed > 1000
