from decimal import Decimal
from fractions import Fraction
from math import log10

import pandas as pd

table = pd.read_csv("constants.csv")
table = table[(table.r == 0) & table.m.le(20)].copy()
assert not table.empty, "the file has no such constants"
table["value"] = [Fraction(*(int(Decimal(part)) for part in text.split("/"))) for text in table.constant]
table = table[table.value != 0].sort_values("value", key=abs)
table["digits"] = [log10(abs(value.numerator)) - log10(value.denominator) for value in table.value]
print(table[["sequence", "m", "constant"]].tail())

# The plot needs matplotlib. Only the plot uses floating point.
plot = table.pivot_table("digits", "m", "sequence").iloc[:, :6].plot(ylabel="log10 of |C(m)|")
plot.figure.savefig("constants.png")
