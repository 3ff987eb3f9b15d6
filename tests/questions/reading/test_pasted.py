import pytest

import ledin
from support.commands import run


@pytest.mark.parametrize(
    ("text", "read", "stated"),
    [
        (
            "Prove by induction that F1 + F3 + ... + F2n-1 = F2n for all positive integers n",
            "sum(k=1..n) F(2*k - 1) = F(2*n)",
            ["n >= 1"],
        ),
        ("L_n = L_n-1 + L_n-2", "L(n) = L(n - 1) + L(n - 2)", []),
        ("F1 + F2 + ... + Fn = Fn+2 - 1", "sum(k=1..n) F(k) = F(n + 2) - 1", []),
        ("Ln=Fn-1+Fn+1", "L(n) = F(n - 1) + F(n + 1)", []),
        (
            "Verify [tex]F_{2n} = F_n L_n[/tex] for every non-negative integer n.",
            "F(2*n) = F(n)*L(n)",
            ["n >= 0"],
        ),
        ("F[sub]2n[/sub] = F<sub>n</sub>L<sub>n</sub>", "F(2*n) = F(n)*L(n)", []),
        (
            r"\boxed{F_{n\plus{}2} \equal{} F_{n\plus{}1}\plus{}F_n} \text{ for } n>0",
            "F(n + 2) = F(n + 1) + F(n)",
            ["n >= 1"],
        ),
        ("∑_(k=1)^n▒〖F_k〗 = F_(n+2) - 1", "sum(k=1..n) F(k) = F(n + 2) - 1", []),
        ("fib n + fib (n+1) = fib (n+2)", "F(n) + F(n + 1) = F(n + 2)", []),
        ("L_n = α^n + β^n, where α = (1+√5)/2", "L(n) = phi^n + psi^n", []),
        (r"\varphi^n + \hat\phi^n = L_n", "phi^n + psi^n = L(n)", []),
        ("2*GoldenRatio = 1 + 5^(1/2)", "2*phi = 1 + sqrt(5)", []),
        ("2^(n/2)*2^(0.5n) = 2^n", "sqrt(2)^n*sqrt(2)^n = 2^n", []),
        ('"F(2n) = F(n)L(n)"', "F(2*n) = F(n)*L(n)", []),
        (
            "n/5 LucasL[n] - 1/5 Fibonacci[n] = (nL(n) - F(n))/5",
            "n/5*L(n) - 1/5*F(n) = (n*L(n) - F(n))/5",
            [],
        ),
        ("L(n)^2 = L(2n) + 2 for even n", "if n = 0 (mod 2) then L(n)^2 = L(2*n) + 2", []),
        ("L(n)^2 = L(2n) - 2 whenever n is odd", "if n = 1 (mod 2) then L(n)^2 = L(2*n) - 2", []),
        (
            "If n is an odd integer then F(3n) is an even number",
            "if n = 1 (mod 2) then F(3*n) = 0 (mod 2), n in Z",
            [],
        ),
        ("Exercise 2.4: every third Fibonacci number is even. Thanks!", "F(3*n) = 0 (mod 2)", []),
        ("Suppose n is odd. Show that 8 | n^2 - 1", "if n = 1 (mod 2) then 8 | n^2 - 1", []),
        ("8 | n^2 - 1, n odd", "if n = 1 (mod 2) then 8 | n^2 - 1", []),
        (
            "Suppose 2 | n and 2 | F(n). Show that 6 | n",
            "if 2 | n and 2 | F(n) then 6 | n",
            [],
        ),
        ("for all n ≥ 1 F(2n) = F(n)L(n)", "F(2*n) = F(n)*L(n)", ["n >= 1"]),
        ("F(n+m) = F(m+n) for n >= 2 m, m >= 0", "F(n + m) = F(m + n)", ["n >= 2*m", "m >= 0"]),
        ("2^10 = 1024 ≡ 24 (mod 1000)", "2^10 = 1024 and 1024 = 24 (mod 1000)", []),
        (
            "sum(k=0..n) x^k = (1 - x^(n+1))/(1 - x) for x ≠ 1",
            "if x != 1 then sum(k=0..n) x^k = (1 - x^(n + 1))/(1 - x)",
            [],
        ),
        ("Consecutive Pell numbers are coprime", "gcd(Pell(n), Pell(n + 1)) = 1", []),
        ("The sum of the first n Lucas numbers is L(n+2) - 3", "sum(k=1..n) L(k) = L(n + 2) - 3", []),
        ("Use Binet's formula to show that F_{2n} = F_n L_n", "F(2*n) = F(n)*L(n)", []),
        ("L_n = α^n + β^n, where α, β are the roots of x^2 = x + 1", "L(n) = phi^n + psi^n", []),
        ("7^n leaves remainder 1 when divided by 6", "7^n = 1 (mod 6)", []),
        ("3 | (F(4n) mod 9)", "3 | (F(4*n) mod 9)", []),
        ("F(n) mod (2 + 3) < 5", "F(n) mod (2 + 3) < 5", []),
        ("F(n) mod 2^3 - 1 < 7", "F(n) mod (2^3 - 1) < 7", []),
        ("F(n) % 1e1+7 < 17", "F(n) mod (10 + 7) < 17", []),
        ("F(n) >= 0 && L(n) > 0", "F(n) >= 0 and L(n) > 0", []),
        ("F_{2n} &= F_n~L_n", "F(2*n) = F(n)*L(n)", []),
        ("$F_{2n} ~=~ F_n ~ L_n$", "F(2*n) = F(n)*L(n)", []),
        ("Exercise 2 Show that F(n) < 2^n", "F(n) < 2^n", []),
        ("Problem 3 $F_n < 2^n$", "F(n) < 2^n", []),
        ("Problem $3$. F(n) < 2^n", "F(n) < 2^n", []),
        ("Prove the identity 2 F(n) = F(n) + F(n)", "2*F(n) = F(n) + F(n)", []),
        ("(a) Show that F (2) = sqrt (1)", "F(2) = sqrt(1)", []),
        ("F(n) + 1 mod 2*3 < 6", "(F(n) + 1) mod (2*3) < 6", []),
        ("(F(n) + L(n)) % 2 == 0", "(F(n) + L(n)) mod 2 = 0", []),
        ("Show that $(F_n, F_{n+1}) = 1$", "gcd(F(n), F(n + 1)) = 1", []),
        ("F(4n) is a multiple of 3", "3 | F(4*n)", []),
        (r"5 \nmid L_n", "L(n) != 0 (mod 5)", []),
        (r"F_{n+60} \equiv F_n \pmod{10}", "F(n + 60) = F(n) (mod 10)", []),
        ("F(n) and F(n+1) are coprime", "gcd(F(n), F(n + 1)) = 1", []),
        ("|F(n-1)F(n+1) - F(n)^2| = 1", "abs(F(n - 1)*F(n + 1) - F(n)^2) = 1", []),
        ("F(4) != 2", "F(4) != 2", []),
        (
            "Limit[Fibonacci[n+1]/Fibonacci[n], n -> Infinity] = GoldenRatio",
            "lim(n->inf) F(n + 1)/F(n) = phi",
            [],
        ),
        (
            "Let a_1 = a_2 = 1, a_{n+2} = a_{n+1} + 2a_n. Show a_n < 2^n",
            "a(n) < 2^n, where a(n + 2) = a(n + 1) + 2*a(n), a(1) = 1, a(2) = 1",
            ["n >= 1"],
        ),
    ],
)
def test_pasted_claims(text, read, stated):
    verdict = ledin.check(text)
    assert (verdict.verdict, verdict.read, verdict.range) == ("proven", read, stated)
    assert ledin.check(read).read == read


@pytest.mark.parametrize(
    "text",
    [
        "Solve an = 3an-1 - 2an-2, a0 = 0, a1 = 1",
        "an=3an-1-2an-2 a0=0 a1=1",
        "RSolve[{a[n] == 3a[n-1] - 2a[n-2], a[0] == 0, a[1] == 1}, a[n], n]",
        "Use the characteristic equation to solve a_n = 3a_{n-1} - 2a_{n-2} with a_0 = 0, a_1 = 1",
        "a(0)=0, a(1)=1, otherwise a(n) = 3a(n-1) - 2a(n-2)",
        "a[0]=0, a[1]=1, a[n]=3a[n-1]-2a[n-2]",
        "Find a closed form for the sequence defined by $a_0=0$, $a_1=1$ and $a_n=3a_{n-1}-2a_{n-2}$ "
        "thereafter.",
        r"a_n = \begin{cases} 0 & n = 0 \\ 1 & n = 1 \\ 3a_{n-1} - 2a_{n-2} & n \ge 2 \end{cases}",
    ],
)
def test_pasted_recurrences(text):
    solution = ledin.solve(text)
    assert (solution.read, solution.result) == (
        "a(n) = 3*a(n - 1) - 2*a(n - 2), a(0) = 0, a(1) = 1",
        "2^n - 1",
    )


@pytest.mark.parametrize(
    ("text", "least"),
    [
        ("Prove that 3 | n and F(n) is even", 1),
        ("Prove that F(n) >= 0, and 3 | n", 1),
        ("F(n) >= 0 and 2^n > n^2", 2),
        ("F(n) >= 0, 2^n > n^2", 2),
        ("sum(k=1..n) k = n^2, F(2n) = F(n)L(n)", 2),
        ("F(2n) = F(n)L(n), 1 = 2", 0),
        ("if n > 2 is odd then F(n) is odd", 3),
        ("F(n) > 9 if 2 < n is even", 4),
        ("If n is an even number greater than 2 then F(n) > 9", 4),
        ("F(n) > 9 where n is an integer greater than 2", 3),
        ("F(n) = n is an integer", 2),
        ("n > 100 whenever F(n) > 5", 6),
        ("If F(n) > 5, n > 100", 6),
        ("Suppose F(n) > 5. Show that n > 100", 6),
        ("Let n > 3. Prove n > 10", 4),
        ("Let a_0 = 1, a_n = 2a_{n-1}. If a_n > 8, n > 7", 4),
        ("0 < F(n) < 10 from n = 1 on", 7),
        ("F(n) < 10 starting with n = 1", 7),
        ("Prove F(n) < 10 by induction with base case n = 1", 7),
        ("F(n) < 10 for n = 1 and thereafter", 7),
        ("2n > n + 10, n > 3", 4),
        ("n > 5 if F(2n) = F(n)L(n)", 0),
        ("F(3n) = F(3n) + 2 is even", 0),
    ],
)
def test_no_part_of_a_claim_is_lost(text, least):
    assert ledin.check(text).counterexample == {"n": least}


@pytest.mark.parametrize(
    "text", ["if |x| < 1 then x = 0", "sum(k=0..inf) F(k)*x^k = x/(1 - x - x^2) for |x| < 1"]
)
def test_a_condition_on_a_parameter_is_not_narrowed(text):
    assert ledin.check(text).verdict != "proven"


def test_a_condition_that_never_holds_is_told():
    with pytest.raises(ledin.InputError, match="never holds"):
        ledin.check("if 5 | L(n) then F(n) = 77")
    assert "never holds" not in ledin.check("if 5 | n then 5 | F(n)").message


@pytest.mark.parametrize("text", ["sum(k=0..n) k*x^k", "a(n) = x*a(n-1) + 1, a(0) = 0"])
def test_a_proviso_leaves_a_formula_as_it_is(text):
    assert ledin.solve(f"{text}, where x ≠ 1").export("json") == ledin.solve(text).export("json")


def test_a_chosen_reading_is_told():
    assert "this reading was chosen" in str(ledin.check("Fn+1 = Fn + Fn-1"))
    assert not ledin.check("F_{n+1} = F_n + F_{n-1}").notes


@pytest.mark.parametrize(
    ("text", "status", "message"),
    [
        ("Show that not F(n) = 1", 2, "unknown word 'not'"),
        ("Disprove F(n) = n", 2, "unknown word 'Disprove'"),
        ("F(n) = n for some n", 3, "'some' is outside the class"),
        ("F(n) is prime", 3, "'prime' is outside the class"),
        ("The generating function of F(2n) is 1, F(0)=1, F(1)=1", 2, "unknown word 'generating'"),
        ("F(n) > 0 for n > 0 and L(n) = 7 for n > 3", 2, "between two claims"),
        ("F(n) = 5 for even n and F(n) = 7 for odd n", 2, "between two claims"),
        ("6 | n if n is even and F(n) is even", 2, "between two claims"),
        ("if n > m is odd then F(n) is odd", 2, "two readings"),
        ("F(n) = 1 for n = 3 and n = 1", 2, "two values"),
        ("F(n) > 0 if n is odd, otherwise F(n) > 7", 2, "unknown word 'otherwise'"),
        ("The period of F(n) mod 10 is less than 11", 3, "found, not checked"),
        ("F(n+1)/F(n) = phi as n → ∞", 2, "unknown word 'as'"),
        ("n!=2", 2, "two readings"),
        ("F^{(2)}_n = 1", 2, "two readings"),
        ("F_n^{(2)} = 1", 2, "two readings"),
        ("F(n)^2 - F(n-1)F(n+1) = ±1", 2, "found '±'"),
        ("Fn+1=Fn+7", 2, "several readings"),
        ("F(n) mod 2 + 1 = 1", 2, "two readings"),
        ("F(n) mod (2) + 1 < 3", 2, "two readings"),
        ("F(n) mod 2^2 + F(n) >= 0", 2, "two readings"),
        ("F(n) mod 2^2 + 1 + 1 < 6", 2, "two readings"),
        ("1 + F(n) % 2 < 2", 2, "two readings"),
        ("F(n) % 2 * 2 < 4", 2, "two readings"),
        ("F(n) >= n from 0", 2, "inside a formula"),
        ("$F(n) >= n$ holds from $-1$", 2, "inside a formula"),
        ("F(n) mod 2^2 from -1 < 3", 2, "needs a sign"),
        ("F(n) >= 50% of L(n)", 2, "unknown word 'of'"),
        ("Exercise 2 F(n) = F(n) + F(n)", 2, "is a label"),
        ("Equation (2) F(n) = F(n) + F(n)", 2, "is a label"),
        (r"$F(n) + F(n) = F(n) \quad (2)$", 2, "is a label"),
        ("F(n) + F(n) = F(n)   (2)", 2, "is a label"),
        ("F(n) & 1 == F(n)", 2, "a sign is missing"),
        ("F_n+1 = 1+F_n", 2, "several readings"),
        ("(2) F(n) = F(n) (2)", 2, "several readings"),
        ("F(n) ~= F(n)", 2, "but found"),
        ("F(n) ~ 2 = 2F(n)", 2, "but found"),
    ],
)
def test_what_might_be_misread_is_refused(cli, text, status, message):
    done = cli("check", text)
    assert (done.status, done.out) == (status, "")
    assert message in done.err


def test_a_percent_sign_is_a_remainder_and_makes_no_congruence():
    assert ledin.check("F(3*n) == 2*n % 2").verdict == "false"  # F(3) = 2, and not 0
    assert ledin.check("F(3*n) = 2*n mod 2").verdict == "proven"


def test_a_closed_standard_input():
    import os

    assert "closed" in run("guess", "-", status=2, preexec_fn=lambda: os.close(0)).stderr
