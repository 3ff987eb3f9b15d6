from collections import Counter
from fractions import Fraction

import pandas as pd

table = pd.read_csv("variants.csv", dtype={"exponents": str})
key = ["sequence", "x", "h", "r", "s"]
chosen = table[key].iloc[0].tolist()  # the file's first sum; or choose one, such as ["pell", "-1/1", 1, 0, 1]
series = table[(table[key] == chosen).all(axis="columns")]
m, n = min(2, series.m.max()), 10
rows = series[series.m == m]
assert not rows.empty, "the file has no such sum, or no such m"
factors = Counter()
for row in rows.itertuples():
    factors[row.exponents] += Fraction(row.coefficient) * n ** int(row.power)
print(dict(factors))  # under "1 0" is the factor of x^n·w(hn+r), and under "0 1" that of x^n·w(hn+r+1)
