"""Tables in letters and in other shapes.

Numbers are put for the letters, and each row is compared with its sum.
"""

import pickle
import random
from fractions import Fraction

import pytest
import sympy

import ledin
from support.tables import meets_its_conditions, own_form, own_sum, read, rows_of, sequence

# A request, and its sequence: the coefficients, the first terms and the added constant.
REQUESTS = [
    ("--pq k,-1 -m 0..4", "k 1; a b"),
    ("--pq 1,q -m 0,3", "1 -q; a b"),
    ("--pq 2x,1 -m 0..2 --terms=-1,0", "2*x -1; a b"),
    ("--pq p,q -m 0..2 --shift r", "p -q; a b"),
    ("--pq P,Q -m 1 --weight 1/V --step 2", "P -Q; a b"),
    ("--pq a,b -m 0..1", "a -b; c d"),
    ("--pq t+1,t -m 0..3", "t+1 -t; a b"),
    ("--pq 2t,t^2 -m 0..2 --weight 1/t", "2*t -t**2; a b"),
    ("--pq k,-1 -m 0..2 --power 2 --step 2", "k 1; a b"),
    ("--pq 1/t,-1 -m 0..1 --step -2 --shift -3", "1/t 1; a b"),
    ("--pq k+i,-1 -m 0..2 --weight i", "k+i 1; a b"),
    ("--pq k,-1 -m 0..3 --terms 2,3 --scale k^(m+1)", "k 1; a b"),
    ("--horadam 2,x,x,-1 -m 0..2 --scale '(x + 1)/m^0'", "x 1; 2 x"),
    ("--horadam a,b,1,-1 -m 2", "1 1; a b"),
    ("--recurrence p,q,r -m 0..1", "p q r; a b c"),
    ("--recurrence 1,1,1 -m 0..2 --terms 0,2,5", "1 1 1; a b c"),
    ("--recurrence x --initial 1 --constant c -m 0..2", "x; 1; c"),
    ("fibonacci -m 0..3 --weight x", "1 1; 0 1"),
    ("fibonacci -m 0..3 --weight -1", "1 1; 0 1"),
    ("fibonacci -m 0..3 --scale m", "1 1; 0 1"),
    ("lucas -m 0..1 --step 1..3 --shift=-1,2,r --power 1,2", "1 1; 2 1"),
    ("pell -m 0..3 --scale 2*(-1)^(m+1) --terms 3,2", "2 1; 0 1"),
    ("leonardo -m 0..2 --terms 1,3 --power 2", "1 1; 1 1; 1"),
    ("fibonacci -m 0..4 --convolution", "1 1; 0 1"),
    ("mersenne -m 0..3 --convolution --shift r", "3 -2; 0 1"),
    ("leonardo -m 0..2 --convolution --weight 1/2 --terms 1,2", "1 1; 1 1; 1"),
    ("--pq k,-1 -m 0..2 --convolution --weight x --step 2 --shift 1 --scale=-3", "k 1; a b"),
    ("--pq 1+i,-1 -m 0..2 --convolution --power 2", "1+i 1; a b"),
]


def numbers_for(row, rng):
    """Values of the letters that meet the row's conditions, and at which nothing is 0 by chance."""
    while True:
        values = {
            name: sympy.Rational(rng.choice([-7, -3, 2, 5, 11]), rng.randint(1, 4)) for name in "abcdkpqrtxPQ"
        }
        if row["r"] == "r":
            values["r"] = sympy.Integer(rng.randint(-3, 3))
        if meets_its_conditions(row, values):
            return values


@pytest.mark.parametrize(("asked", "definition"), REQUESTS)
def test_each_row_is_the_sum_that_was_asked_for_and_says_so(cli, asked, definition):
    rows, rng = rows_of(cli, asked), random.Random(asked)
    assert rows
    for row in rows:
        values = numbers_for(row, rng)
        parts = [[read(text, **values) for text in part.split()] for part in definition.split(";")]
        w = sequence(parts[0], parts[1], *(parts[2] if parts[2:] else []))
        x, h, r, s = (read(row[name], **values) for name in "xhrs")
        typed_scale = asked.partition("--scale")[2].strip("= ").partition(" --")[0].strip("'") or "1"
        scale = read(typed_scale, m=sympy.Integer(row["m"]), **values)
        for n in range(4):
            index = (lambda k, n=n: n - k) if "--convolution" in asked else (lambda k: k)
            terms = (k ** int(row["m"]) * x**k * w(h * index(k) + r) ** s for k in range(1, n + 1))
            direct = sympy.expand(scale * sum(terms))
            at_n = values | {"n": sympy.Integer(n)}
            assert own_form(row, w, at_n) == own_sum(row, w, at_n) == direct, (row, n)


def test_the_k_fibonacci_table_is_written_as_a_person_would():
    row = ledin.table(pq=[("k", -1)], m=range(3))[2]
    assert (row.P2, row.conditions) == ("(k^2*n^2 - 4*k*n + 8)/k^3", '["n >= 0", "k != 0"]')
    assert (row.sum, row.form) == ("sum(j=1..n) j^2*w(j)", "P1*w(n) + P2*w(n + 1) + constant")


@pytest.mark.parametrize(
    "asked",
    ["-m 1", "tribonacci --pq 1+i,-1 -m 1", "--recurrence 1,1,1 -m 1", "pell --terms 0,1 --scale 1 -m 1"],
)
def test_plain_sums_in_numbers_keep_their_released_columns(cli, asked):
    assert list(rows_of(cli, asked)[0])[-1] == "constant"


def test_a_weight_is_in_the_keys_of_every_file(cli):
    for option in ("", "--coefficients"):
        row = rows_of(cli, f"fibonacci --weight -1 --step 2 -m 3,100 {option}")[0]
        assert list(row.items())[-7:] == [
            *zip("xhrs", ["-1/1", "2", "0", "1"], strict=True),
            ("sum", "sum(k=1..n) k^3*(-1)^k*F(2*k)"),
            ("form", "(-1)^n*(P1*F(2*n) + P2*F(2*n + 1)) + constant"),
            ("conditions", '["n >= 0"]'),
        ]


def test_each_combination_of_ranges_is_a_series(cli):
    rows = rows_of(cli, "--pq 1..2,-1..1 --step 2,1 -m 0 --column constant")
    assert [(row["p"], row["q"], row["h"]) for row in rows] == [
        (p, q, h) for p in "12" for q in ("-1", "1") for h in "12"
    ]
    assert "P1" not in rows[0]


def test_an_option_that_is_repeated_keeps_its_last_value(cli):
    status, out, err = cli("table", "pell", "--step", 2, "--step", 3, "-m", 0)
    assert (status, out) == (0, cli("table", "pell", "--step", 3, "-m", 0).out)
    assert err == "warning: --step is given 2 times, and only the last counts\n"


def test_a_table_is_a_sequence_of_rows_with_values():
    table = ledin.table(pq=[("k", -1)], m=range(7), terms=(2, 3), scale="k^(m+1)")
    pell = [0, 1, 2, 5, 12, 29, 70, 169, 408, 985, 2378]
    assert (len(table), [row.m for row in table], table[-1].m) == (7, list(range(7)), 6)
    assert table[3].value(n=10, k=2, a=0, b=1) == 2**4 * sum(k**3 * pell[k] for k in range(11))
    assert table.to_pandas()["P1"][3] == table[3].P1
    assert list(pickle.loads(pickle.dumps(table))) == list(table)
    assert ledin.closed_form("pell", 3)(10) == sum(k**3 * pell[k] for k in range(11))
    shifted = ledin.table("pell", m=1, shift="r", weight="x", convolution=True)[0]
    expected = sum(k * Fraction(1, 2) ** k * pell[4 - k + 2] for k in range(5))
    assert shifted.value(n=4, r=2, x="1/2") == expected
    assert str(ledin.table(pq=[("1+i", -1)], m=0)[0].value(n=2, a=0, b=1)) == "2+i"
    assert len(ledin.table("pell", m=range(3), coefficients=True)) == 6


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"n": 3, "k": 0, "a": 0, "b": 1}, "fail a condition"),
        ({"n": 3, "k": 1}, "n, a, b, k"),
        ({"n": -1, "k": 1, "a": 0, "b": 1}, "0 or more"),
        ({"n": 3, "k": 0.5, "a": 0, "b": 1}, "not an exact number"),
        ({"n": 10**18, "k": 1, "a": 0, "b": 1}, "past the limit"),
    ],
)
def test_a_value_that_cannot_be_had_is_refused(values, cause):
    with pytest.raises(ledin.InputError, match=cause):
        ledin.table(pq=[("k", -1)], m=2)[0].value(**values)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--step h", "ledin solve"),
        ("--shift r+1", "one letter"),
        ("--pq n,-1", "n is taken"),
        ("--weight m", "m is taken"),
        ("--pq r,-1 --shift r", "both the shift and a parameter"),
        ("fibonacci --weight F", "symbol of a sequence"),
        ("--weight phi", "single letters"),
        ("--pq sqrt(2),1", "single letters"),
        ("--weight 1/2x", "two readings"),
        ("--weight x^y", "not a whole number"),
        ("--weight x-x", "must not be zero"),
        ("--weight x^10^9", "past the limit"),
        ("--pq k,-1 -m 0..200", "past the limit"),
        ("--pq k,-1 -m 1000", "past the limit"),
        ("--pq k,-1 --step 5000", "past the limit"),
        ("--pq k,-1 --step 5000 --weight 1/V", "past the limit"),
        ("--pq k,-1 --shift 100000", "past the limit"),
        ("--pq p,q --power 20", "past the limit"),
        ("--recurrence p,q,r,s,t,u,v", "7 letters"),
        ("--pq 1..1000,1..1000", "past the limit of 2,000"),
        ("--shift 0..99999", "past the limit of 2,000"),
        ("--terms 2,2", "depend on each other"),
        ("--pq 0,-1 --terms 0,2", "depend on each other"),
        ("tribonacci --terms 2,3", "needs 3 terms"),
        ("--scale n", "n is none"),
        ("--scale 1/(m-3)", "for m = 3"),
        ("--scale 0", "must not be 0"),
        ("--scale 10^10^10", "past the limit"),
        ("--column P3", "no column P3"),
        ("--column C", "unknown column"),
        ("--coefficients --column constant", "no triangle"),
        ("--layout sums --coefficients", "whole forms"),
        ("--layout sums --format csv", "a layout is for"),
        ("--symbol T", "has its own"),
        ("--pq k,-1 --symbol k", "has a meaning"),
        ("--pq 1,-1 --symbol }", "up to ten letters"),
        ("--label }x", "must be letters"),
        ("--label x --tabular", "no caption"),
        ("--tabular --format csv", "only LaTeX"),
        ("--format bfile", "one series"),
        ("--pq 1,-1 --format bfile", "whole numbers"),
        ("pell --coefficients --format bfile", "--column P1"),
        ("--pq k,-1 -m 50 --format xlsx", "32,767"),
    ],
)
def test_what_makes_no_sense_is_refused_with_its_cause(cli, arguments, cause):
    status, _, err = cli("table", *arguments.split(), "-o", "t.tex")
    assert status == 2
    assert cause in err


def test_only_a_table_takes_letters():
    for call in (ledin.closed_form, lambda w: ledin.sum_value(w, n=3, mod=7)):
        with pytest.raises(ledin.InputError, match="letters go with"):
            call(ledin.horadam(0, 1, "k", -1))
        with pytest.raises(ledin.InputError, match="initial terms"):
            call(ledin.recurrence([1, 1]))
