"""Works out a formula of the chapter at a point, with every name defined by direct sums or by counting."""

from functools import cache
from math import comb, factorial, gcd

from flint import acb, arb, ctx, fmpq, fmpq_mat, fmpq_poly, fmpq_series
from lark import Token

from ledin.site.chapter.formulas import parsed
from ledin.sums.paper import theorem_3

ORDER = 9  # of power series, so that they hold m = 0..8
STEPS = (2, 3, -1, 1, 5, -4, 2, 7)  # the coefficients of a recurrence of higher order
ADDED = 5


class NoValue(Exception):
    """The formula asks for something that is not defined, such as P1(−1,n)."""


def natural(number):
    if number < 0:
        raise NoValue(f"{number} is negative")
    return number


@cache
def term(j, a, b, p, q):
    if j < 0:
        return (p * term(j + 1, a, b, p, q) - term(j + 2, a, b, p, q)) / q
    return fmpq((a, b)[j]) if j < 2 else p * term(j - 1, a, b, p, q) - q * term(j - 2, a, b, p, q)


def direct(m, n, r, h, *w, x=1):
    natural(m)
    return sum((k**m * fmpq(x) ** k * term(h * k + r, *w) for k in range(1, n + 1)), fmpq(0))


@cache
def _candidates(top, p, q):
    return theorem_3(top, fmpq(p), fmpq(q))


@cache
def polynomials(m, p, q):
    """P1 and P2. The paper's recursion proposes them, and 2m + 4 direct sums confirm them."""
    natural(m)
    P1, P2 = (column[m] for column in _candidates(40 * (m // 40 + 1), p, q))
    total, rests = 0, set()
    for n in range(2 * m + 4):
        total += n**m * term(n, 0, 1, p, q)
        rests.add(total - P1(n) * term(n, 0, 1, p, q) - P2(n) * term(n + 1, 0, 1, p, q))
    assert len(rests) == 1
    return P1, P2


def polynomial(i, m, n, p=1, q=-1):
    natural(m)
    return sum(c * n**j for j, c in enumerate(polynomials(m, p, q)[i].coeffs()))


def constant(m, r, *w):
    return direct(m, 2, r, 1, *w) - sum(polynomial(i, m, 2, *w[2:]) * term(2 + r + i, *w) for i in (0, 1))


@cache
def eulerian(s, j):
    """The permutations of s things with j rising runs."""
    return (
        j * eulerian(s - 1, j) + (s - j + 1) * eulerian(s - 1, j - 1) if s > 0 and j > 0 else int(s == j == 0)
    )


@cache
def stirling(m, j):
    return j * stirling(m - 1, j) + stirling(m - 1, j - 1) if m > 0 and j > 0 else int(m == j == 0)


@cache
def higher_term(j, s):
    """Its first terms lie far to the left."""
    return fmpq(j * j) if j < -20 else ADDED + sum(STEPS[i] * higher_term(j - 1 - i, s) for i in range(s))


def solving(m, n, s):
    """The polynomial with R(k) − Σ c(i)·R(k + i) = k^m, at n."""
    rows = [
        [k**j - sum(STEPS[i] * (k + i + 1) ** j for i in range(s)) for j in range(m + 1)]
        for k in range(m + 1)
    ]
    return fmpq_poly(fmpq_mat(rows).solve(fmpq_mat([[k**m] for k in range(m + 1)])).entries())(n)


class Point:
    """Values of letters. A tree in place of a value is an abbreviation."""

    def __init__(self, letters):
        self.letters = letters

    def but(self, **letters):
        return Point(self.letters | letters)

    def letter(self, name):
        if name in self.letters:
            value = self.letters[name]
            return self.value(value) if hasattr(value, "children") else value
        a, b, p, q = map(self.letter, "abpq")
        gap, root = arb(p * p - 4 * q).sqrt(), arb(5).sqrt()
        tau, sigma = (p + gap) / 2, (p - gap) / 2
        golden = {"alpha": (1 + root) / 2, "phi": (1 + root) / 2, "beta": (1 - root) / 2}
        roots = {
            "tau": tau,
            "sigma": sigma,
            "Delta": gap,
            "AA": (b - a * sigma) / gap,
            "BB": (a * tau - b) / gap,
        }
        return (golden | roots | {"y": fmpq_series([0, 1], prec=ORDER), "inf": ORDER - 1, "g": ADDED})[name]

    def value(self, node):
        found = self._value(node.data, node.children)
        return int(found.p) if isinstance(found, fmpq) and found.q == 1 else found

    def _value(self, kind, parts):
        if kind in ("number", "name"):
            return int(parts[0]) if kind == "number" else self.letter(parts[0])
        if kind == "call":
            return self._call(*parts)
        if kind == "sum":
            letter, low, high, body = parts
            return sum(
                self.but(**{letter: j}).value(body) for j in range(self.value(low), self.value(high) + 1)
            )
        if kind == "terms":
            signs = ["+", *parts]
            return sum(
                (-1 if signs[i] == "-" else 1) * self.value(one)
                for i, one in enumerate(parts)
                if not isinstance(one, Token)
            )
        first, *rest = map(self.value, parts)
        first = fmpq(first) if isinstance(first, int) else first
        for other in rest:
            first = (
                first**other if kind == "power" else first / other if kind == "fraction" else first * other
            )
        return first

    def _call(self, name, *arguments):
        if name == "Dn":
            return (
                self.but(n=fmpq_series([self.letter("n"), 1], prec=2)).value(arguments[0])
                + fmpq_series([], prec=2)
            )[1]
        x, get = [self.value(one) for one in arguments], self.letter
        golden = {"F": (0, 1, 1, -1), "L": (2, 1, 1, -1)}
        golden |= dict.fromkeys("SC", golden["F"]) | dict.fromkeys("TK", golden["L"])

        def weight(k):
            return sum((i + 2) * k**i for i in range(get("m") + 1))

        def terms(a, b):
            return term(x[0], a, b, get("p"), get("q"))

        meanings = {
            "F L": lambda: term(x[0], *golden[name]),
            "w": lambda: terms(get("a"), get("b")),
            "u U": lambda: terms(0, 1),
            "v V": lambda: terms(2, get("p")),
            "S T": lambda: direct(*[*x, 0][:3], 1, *golden[name]),
            "W": lambda: direct(*x[:2], *(x[2:-4] + [0, 1][len(x) - 6 :]), *x[-4:]),
            "WV": lambda: direct(*x, x=1 / term(x[3], 2, x[6], *x[6:])),
            "Omega": lambda: direct(*x[:2], 0, 1, *x[2:4], 1, x[4]),
            "P1 P2": lambda: polynomial(int(name[1]) - 1, *x),
            "C K": lambda: (
                constant(*[*x, 0][:2], *golden[name]) if len(x) < 3 else constant(*[*x[:-4], 0][:2], *x[-4:])
            ),
            "N": lambda: polynomial(1, x[0], 0, get("p"), get("q")) * (1 - get("p") + get("q")) ** (x[0] + 1),
            "Z": lambda: sum(
                count for z, count in polynomials(x[0], 1, -1)[1].numer().complex_roots() if z.imag == 0
            ),
            "A": lambda: eulerian(*x),
            "Apoly": lambda: sum(eulerian(x[0], j) * x[1] ** j for j in range(x[0] + 1)),
            "stirling2": lambda: stirling(*x),
            "bernoulli": lambda: fmpq_poly.bernoulli_poly(natural(x[0]))(x[1]),
            "euler": lambda: fmpq_poly.euler_poly(natural(x[0]))(x[1]),
            "delta": lambda: int(x[0] == x[1]),
            "binomial": lambda: comb(*map(natural, x)),
            "factorial": lambda: factorial(natural(x[0])),
            "floor": lambda: int(fmpq(x[0]).floor()),
            "abs": lambda: abs(x[0]),
            "max": lambda: max(x),
            "sinh": lambda: (x[0].exp() - (-x[0]).exp()) / 2,
            "Li": lambda: acb(x[1]).polylog(x[0]).real,
            "gcd": lambda: gcd(*x),
            "exp": lambda: x[0].exp(),
            "ln": lambda: x[0].log(),
            "sqrt": lambda: arb(x[0]).sqrt(),
            "Dy": lambda: x[1][x[0]] * factorial(x[0]),
            "f": lambda: weight(x[0]),
            "Df": lambda: sum((-1) ** (x[0] - i) * comb(x[0], i) * weight(x[1] + i) for i in range(x[0] + 1)),
            "c": lambda: STEPS[x[0] - 1],
            "X": lambda: higher_term(x[0], get("s")),
            "R": lambda: solving(*x, get("s")),
        }
        return next(meaning for names, meaning in meanings.items() if name in names.split())()

    def holds(self, claim):
        parts = claim.children
        modulus = self.value(parts[-1].children[0]) if parts[-1].data == "modulus" else 0
        sides = [self.value(side) for side in parts[: len(parts) - bool(modulus) : 2]]
        return all(
            _related(x, sign, y, modulus) for x, sign, y in zip(sides, parts[1::2], sides[1:], strict=False)
        )


def _related(x, sign, y, modulus):
    if modulus:
        return fmpq(x - y).p % modulus == 0
    if sign == "~":
        return abs(arb(x) / arb(y) - 1) < fmpq(1, 10**6)
    if sign != "=":
        return x != y if sign == "!=" else x >= y
    if isinstance(y, acb):  # a series that is cut off
        return abs(y / x - 1) < fmpq(1, 1000)
    if isinstance(gap := x - y, arb):
        return gap.contains(0) and gap.rad() < fmpq(1, 10**30)
    return not any(gap.coeffs()) and gap.prec >= ORDER if isinstance(gap, fmpq_series) else gap == 0


def outcomes(formula):
    """Whether it holds, at each point where its conditions do."""
    claim, where = parsed(formula.formula), list(map(parsed, formula.where))
    given = {
        text.split()[0]: one.children[2]
        for text, one in zip(formula.where, where, strict=True)
        if text.split()[1] == "="
    }
    degrees = range(30, 39) if "~" in formula.formula else range(9)
    others = [
        {"a": 2, "b": -3, "p": 3, "q": -1, "n": 4, "r": -2, "h": 2, "l": 2, "e": 3, "x": fmpq(2, 3)},
        {"a": 1, "b": 4, "p": 2, "q": -5, "n": 0, "r": 3, "h": 1, "l": 5, "e": 2, "x": -2},
        {"a": -4, "b": 7, "p": 4, "q": -2, "n": 7, "r": 1, "h": 3, "l": 3, "e": 1, "x": 5},
    ]
    with ctx.workprec(400):
        for m in degrees:
            for i, letters in enumerate(others):
                if "pi" in formula.formula:
                    letters = letters | {"inf": 200, "i": acb(0, 1), "pi": arb.pi()}
                point = Point(
                    letters | {"m": m, "j": (m + 2 * i) % 9, "s": (m + 4 * i) % 9, "t": (m + i) % 4} | given
                )
                if all(
                    point.holds(one)
                    for text, one in zip(formula.where, where, strict=True)
                    if text.split()[1] != "="
                ):
                    yield point.holds(claim)
