from fractions import Fraction

import pandas as pd

table = pd.read_csv("polynomials.csv", dtype={"p": str, "q": str})
p, q = table.p[0], table.q[0]  # the file's first pair; or choose one, such as "2", "-1"
family = table[(table.p == p) & (table.q == q)]
m, n = min(3, family.m.max()), 10
rows = family[family.m == m]
assert not rows.empty, "the file has no such pair, or no such m"
P1, P2 = (
    sum(Fraction(text) * n ** int(power) for power, text in zip(rows.power, rows[name], strict=True))
    for name in ("P1", "P2")
)
# For p = 1 and q = -1 this gives:
print(P1, P2)  # 819 590
