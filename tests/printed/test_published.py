"""Columns and triangles of the OEIS, each from one command. The terms are those of the entries."""

import shlex

import pytest

from support.tables import rows_of

SIGNED = "--scale (-1)^(m+1)"
ENTRIES = {
    "A341723": ("-m 0..4 --coefficients --column P1", "1 -1 1 5 -2 1 -31 15 -3 1 257 -124 30 -4 1"),
    # The entry has -1 for the tenth term, on a diagonal of ones.
    "A341724": ("-m 0..4 --coefficients --column P2", "1 -2 1 8 -4 1 -50 24 -6 1 416 -200 48 -8 1"),
    "A341725": (
        "fibonacci --weight -1 -m 0..4 --coefficients --column P1 --scale=-1",
        "1 3 1 13 6 1 81 39 9 1 673 324 78 12 1",
    ),
    "A000557": (f"fibonacci -m 0..8 {SIGNED}", "1 2 8 50 416 4322 53888 783890 13031936"),
    "A000556": (f"fibonacci --shift -1 -m 0..7 {SIGNED}", "1 1 5 31 257 2671 33305 484471"),
    "A005923": (f"fibonacci --shift 1 -m 1..7 {SIGNED}", "3 13 81 673 6993 87193 1268361"),
    "A263968": ("lucas -m 0..7", "-3 4 -18 112 -930 9664 -120498 1752832"),
    "A320352": (f"fibonacci --shift -2 -m 0..7 {SIGNED}", "0 1 3 19 159 1651 20583 299419"),
    "A006154": ("pell -m 0..8 --scale 2*(-1)^(m+1)", "1 1 2 7 32 181 1232 9787 88832"),
    "A355408": (f"padovan -m 0..7 {SIGNED}", "1 2 16 170 2416 42962 916696 22819610"),
    "A355409": (f"narayana --shift -3 -m 0..7 {SIGNED}", "1 1 7 55 571 7471 117307 2148175"),
    "A103436": ("fibonacci --weight 1/2 -m 0..6", "2 10 94 1330 25102 592210 16765774"),
    "A098799": ("fibonacci --weight 1/2 -m 0..6 --scale 1/2", "1 5 47 665 12551 296105 8382887"),
    "A050946": ("fibonacci --step 2 --shift -1 -m 0..8", "0 1 1 7 13 151 421 6847 25453"),
    "A100872": ("fibonacci --step 2 --shift -1 -m 2,4,6,8,10", "1 13 421 25453 2473141"),
    "A100868": ("fibonacci --step 2 --shift -1 -m 1,3,5,7,9", "1 7 151 6847 532231"),
    "A210672": ("fibonacci-bisection -m 0,2,4,6,8 --scale=-1", "1 2 26 842 50906"),
    "A094088": ("u-4-1 -m 0,2,4,6,8 --scale=-2", "1 1 7 121 3907"),
}


@pytest.mark.parametrize("number", ENTRIES)
def test_an_entry_comes_out_as_a_b_file(cli, number):
    asked, terms = ENTRIES[number]
    printed = cli("table", *asked.split(), "--format", "bfile").out
    indices, values = zip(*(line.split(" ") for line in printed.splitlines()), strict=True)
    assert list(values) == terms.split()
    degrees = asked.partition("-m ")[2].split()[0]
    first = 0 if "--coefficients" in asked else int(degrees[0])
    consecutive = [str(first + i) for i in range(len(values))]
    assert list(indices) == (degrees.split(",") if "," in degrees else consecutive)


@pytest.mark.parametrize(
    ("asked", "power", "terms"),
    [
        ("--column P1", 1, "1 -2 15 -124 1285 -16026"),  # A341726
        ("--column P2", 1, "1 -4 24 -200 2080 -25932"),  # A341727
        ("--column P1 --weight -1 --scale=-1", 1, "1 6 39 324 3365 41958"),  # A341728
    ],
)
def test_an_entry_is_one_power_of_a_triangle(cli, asked, power, terms):
    rows = rows_of(cli, f"fibonacci -m 1..6 --coefficients {asked}")
    column = asked.split()[1]
    assert [row[column] for row in rows if row["power"] == str(power)] == [f"{t}/1" for t in terms.split()]


@pytest.mark.parametrize(
    "asked",
    [
        "pell",
        "jacobsthal",
        "--horadam 1/3,1,6,-3 -m 0..30",
        "--horadam 0,1,10^30,1 -m 0..3",
        "mersenne --coefficients --column P1",
        "pell --scale (-1)^m/5",
    ],
)
def test_the_scale_that_a_refusal_names_clears_the_fractions(cli, asked):
    status, out, err = cli("table", *asked.split(), "--format", "bfile")
    assert (status, out) == (2, "")
    scale = shlex.split(err.rpartition("--scale")[2])[0]
    again = cli("table", *asked.split(), "--scale", scale, "--format", "bfile")
    assert again.status == 0
    assert all(line.split()[1].lstrip("-").isdecimal() for line in again.out.splitlines())
