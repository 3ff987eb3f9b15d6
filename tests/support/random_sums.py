"""Seeded formulas of the class, in the plain syntax."""

import random

_BINOMIALS = [
    ("binomial(n, k)", "n"),
    ("binomial(n, 2*k + 1)", "n"),
    ("binomial(n - k, k)", "floor(n/2)"),
    ("binomial(n + k, 2*k)", "n"),
    ("binomial(2*n, k)", "2*n"),
    ("binomial(n + 1, k)", "n"),
    ("binomial(n + 2*k, n - k)", "n"),
]


def random_sum(seed):
    """In the letter n, and perhaps in the integer r and the parameter x."""
    rng = random.Random(f"sum {seed}")
    further = ["r"] * (rng.random() < 0.2)

    def linear(letters):
        terms = [f"{rng.choice([1, 1, 1, 2, -1])}*{name}" for name in letters[:1]]
        terms += [f"{name}" for name in letters[1:] if rng.random() < 0.35]
        return " + ".join([*terms, str(rng.randint(-2, 3))]).replace("+ -", "- ")

    def factor(letters):
        sequence = rng.choice(["F", "F", "F", "L", "L", "Pell", "J", "Le", "Tri", "N"])
        call, name = f"{sequence}({linear(letters)})", rng.choice(letters)
        base = rng.choice(["(-1)", "2", "(1/2)", "3", "x"])
        others = [f"{name}", f"({linear(letters)})", f"{base}^{letters[0]}", f"binomial({name} + 1, 2)"]
        stepped = f"floor(({linear(letters)})/{rng.choice([2, 2, 3])})"
        others.append(
            rng.choice([stepped, f"{base}^({stepped})", f"(1/{base}^({stepped}))", f"(1/3^{name})"])
        )
        return rng.choice([call] * 5 + [f"F({linear(letters)})^2", f"L(floor({letters[0]}/2))", *others])

    def body(letters, most):
        return "*".join(factor(letters) for _ in range(rng.randint(1, most)))

    kind = rng.random()
    if kind < 0.2:
        weight, high = rng.choice(_BINOMIALS)
        return f"sum(k={rng.randint(0, 1)}..{high}) {weight}*{body(['k', *further], 1)}"
    high = rng.choice(["n", "n", "n", "n - 1", "2*n", "2*n + 1", "floor(n/2)", "n + 2"])
    if kind < 0.35:
        return f"sum(k=1..{high}) {body(['k'], 1)}*sum(j={rng.randint(0, 1)}..k) {body(['j', 'k'], 1)}"
    summand = body(["k", "n", *further], 3)
    if kind < 0.5:
        summand = f"({summand} - {body(['k'], 1)})"
    return f"sum(k={rng.randint(-1, 2)}..{high}) {summand}"


def random_tree(rng, letters=("n",), depth=3):
    """Any nesting of what the class has. Some are outside it, or past a limit."""

    def linear():
        text = "+".join(
            [*(f"({rng.choice([1, 1, 2, -1, 0])})*{name}" for name in letters), str(rng.randint(0, 3))]
        )
        return f"floor(({text})/{rng.choice([2, 3])})" if rng.random() < 0.25 else text

    def part(*bound):
        return f"({random_tree(rng, (*letters, *bound), depth - 1)})"

    def power():
        return f"({rng.choice(['-1', '2', '1/2', '-2', '4', '6'])})^({linear()})"

    def call():
        return f"{rng.choice(['F', 'L', 'J', 'N', 'Le', 'S', 'M', 'Pad'])}({linear()})"

    k, (weight, high) = "kjih"[len(letters) - 1], rng.choice(_BINOMIALS)
    leaves = [call, power, lambda: f"({linear()})", lambda: f"binomial({linear()}, 2)"]
    nodes = [
        lambda: f"{part()} + {part()}",
        lambda: f"{part()}*{part()}",
        lambda: f"{part()}^{rng.choice([2, 3])}",
        lambda: f"{part()}/{power()}",
        lambda: f"sum({k}={rng.choice(['0', '1', linear()])}..{linear()}) {part(k)}",
        lambda: f"sum(k={rng.randint(0, 2)}..{high}) {weight}*{part(k)}" if k == "k" else part(),
    ]
    return rng.choice(nodes if depth and rng.random() < 0.75 else leaves)()
