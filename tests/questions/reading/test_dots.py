import pytest

import ledin


@pytest.mark.parametrize(
    ("typed", "read"),
    [
        (r"F_1 + 2F_2 + \cdots + nF_n", "sum(k=1..n) k*F(k)"),
        ("F(1) + F(3) + ... + F(2n-1)", "sum(k=1..n) F(2*k - 1)"),
        ("F_1F_2 + F_2F_3 + … + F_{2n-1}F_{2n}", "sum(k=1..2*n - 1) F(k)*F(k + 1)"),
        ("F_0 - F_1 + F_2 - ... - F_{2n-1} + F_{2n}", "sum(k=0..2*n) (-1)^k*F(k)"),
        ("F_1 - F_2 + F_3 - ... + (-1)^{n+1}F_n", "sum(k=1..n) (-1)^(k + 1)*F(k)"),
        ("F_1F_n + F_2F_{n-1} + ... + F_nF_1", "sum(k=1..n) F(k)*F(n - k + 1)"),
        (r"\binom n0 F_0 + \binom n1 F_1 + ... + \binom nn F_n", "sum(k=0..n) binomial(n, k)*F(k)"),
        ("1 + 1 + 2 + 3 + ... + F_n", "sum(k=1..n) F(k)"),
        ("1 + 4 + 9 + ... + n^2", "sum(k=1..n) k^2"),
        ("1 + 2 + ... + n", "sum(k=1..n) k"),
        ("1 + F_2 + F_4 + ... + F_{2n}", "1 + sum(k=1..n) F(2*k)"),
        ("2(F_3 + F_6 + ... + F_{3n})", "2*sum(k=1..n) F(3*k)"),
        ("F_a + ... + F_b", "sum(k=a..b) F(k)"),
        ("F_1 + F_2 + ... + F_{10}", "sum(k=1..10) F(k)"),
        ("F_1/2 + F_2/4 + ... + F_n/2^n + ...", "sum(k=1..inf) F(k)/2^k"),
    ],
)
def test_read_as_a_sum(typed, read):
    assert ledin.solve(typed).read == read


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("F_2 + ... + F_{2n}", r"two readings, sum\(k=1..n\) F\(2\*k\) or sum\(k=2..2\*n\) F\(k\)"),
        ("F_1 + F_2 + F_4 + ... + F_n", "no general term"),
        ("F_1 - F_2 + ... + F_n", "no general term"),
        ("F_1 + F_2 - ... + F_n", "no general term"),
        ("F_1 + F_3 + ... + F_{2n}", "no general term"),
        ("F_1 + 2F_2 + 4F_3 + ... + nF_n", "no general term"),
        ("F_1 + F_2 + ...", "no general term"),
        ("F_0 + " + "x^k*" * 30 + "F_2 + ... + F_n", "past the limit"),
        ("... + F_n", "terms before"),
    ],
)
def test_refused_without_one_reading(typed, message):
    with pytest.raises(ledin.InputError, match=f"{message}.*Σ"):
        ledin.solve(typed)
