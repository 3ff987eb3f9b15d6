import pytest

import ledin
from ledin.api.typed import _scope
from ledin.formulas.printer import as_latex, as_text
from ledin.questions.reading.statement import read
from support.random_sums import random_sum


def tree(text):
    return read(text, _scope(None)).claim.sides


@pytest.mark.parametrize(
    ("plain", "spellings"),
    [
        (
            "sum(k=1..n) k^2*F(k)",
            [
                "Sum_{k = 1..n} k^2*A000045(k)",
                "sum(k^2*F(k), k=1..n)",
                "sum(k^2*fib(k),k,1,n)",
                "sum(k=1,n,k^2*fibonacci(k))",
                "Sum(k**2*fibonacci(k), (k, 1, n))",
                "Sum[k^2 Fibonacci[k], {k, 1, n}]",
                r"\sum\limits_{k=1}^nk^2F_k",
                r"$$\displaystyle\sum^{n}_{k \mathop = 1} k^{2} \cdot f_{k}. \tag{3}$$",
                r"\begin{align}\sum_{1\le k\le n} k^2\,F_k\end{align}",
                "∑_{k=1}^n k² × Fₖ",
                "a(n) = Sum_{k=1..n} k^2*F(k).",
            ],
        ),
        ("sum(i=0..n) F(i)*L(n - i)", [r"\sum_{i+j=n} F_iL_j", "sum from i=0 to n of F(i)L(n-i)"]),
        ("(-1)^n", [r"{\displaystyle (-1)^{n}.}", r"\paren {-1}^n", r"\color{red}{(-1)^n}"]),
        ("F(n + 1)^2", ["F^2_{n+1}", "{F_{n+1}}^2", "Fₙ₊₁²", r"\left(F_{n+1}\right)^2", "Fib(n+1)**2"]),
        ("binomial(n, 2*k)", ["C(n,2k)", r"\binom n{2k}", r"{n \choose 2k}", "Binomial[n, 2 k]"]),
        ("(L(n) - 1)/5", [r"\frac{L_n − 1}5", r"{l_n - 1 \over 5}", r"\tfrac{LucasL[n]-1}{5}"]),
        ("sum(k=0..floor(n/2)) Pell(k)", ["sum(k=0..n/2) P(k)", r"\sum_{k=0}^{\lfloor n/2\rfloor} P_k"]),
        ("sum(k=0..inf) Tri(k)*x^k", ["Sum_{k>=0} T(k)*x^k", r"\sum_{k=0}^\infty T_k x^k"]),
        ("sum(k=1..n) (F(k) + 1 + k) + n", ["sum(k=1..n) F(k) + 1 + k + n"]),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_every_spelling_gives_the_same_tree(plain, spellings):
    assert as_text(tree(plain)[0]) == plain
    assert [typed for typed in spellings if tree(typed) != tree(plain)] == []


@pytest.mark.parametrize("seed", range(600, 660))
def test_printed_and_read_back(seed):
    solution = ledin.solve(random_sum(seed))
    for text in (solution.read, *([] if solution.definitions else [solution.result])):
        (e,) = tree(text)
        assert tree(as_text(e)) == tree(as_latex(e)) == (e,)


@pytest.mark.parametrize(
    "stated",
    [
        r", n \ge 1",
        " for all n > 0",
        r", n \in \mathbb{Z}^+",
        r"\quad n \in \Z_{\ge 1}",
        ", n = 1, 2, 3, ...",
    ],
)
def test_ranges(stated):
    assert ledin.check("F(2n) = F(n)L(n)" + stated).conditions == ["n >= 1"]


def test_the_latex_export_is_read_back():
    assert ledin.check(ledin.solve("sum(k=1..n) F(k)^3/2^k").export("latex"))


@pytest.mark.parametrize(
    ("typed", "message", "at"),
    [
        ("sum(k=1..n F(k)", "expected '\\)'", 15),
        ("F(n) + * 2", "expected a number, a letter or a bracket", 7),
        ("sum(k=1..n) Foo(k)", "unknown name 'Foo'", 12),
        ("sum(k=1..n) g(k)", "two readings", 12),
        ("F(n)/2n", "two readings", 6),
        ("x^2n", "two readings", 3),
        ("A999999(n)", "not in the catalog", 0),
        ("__import__('os')", "expected", 0),
    ],
)
def test_bad_input_gets_a_caret(typed, message, at):
    with pytest.raises(ledin.InputError, match=message) as error:
        ledin.solve(typed)
    assert str(error.value).splitlines()[1:] == [f"  {typed}", f"  {' ' * at}^"]
