import pandas as pd
import sympy

table = pd.read_csv("forms.csv", dtype={"p": str, "q": str})
p, q = table.p[0], table.q[0]  # the file's first family; or choose one, such as "2", "-1"
rows = table[(table.p == p) & (table.q == q) & (table.m.le(2))]
assert not rows.empty, "the file has no such family"
letters = {name: sympy.Symbol(name) for name in "CENOQS"} | {"i": sympy.I}  # SymPy has its own E and S
for row in rows.itertuples():
    P1, P2, constant = (sympy.sympify(cell, letters) for cell in (row.P1, row.P2, row.constant))
    print(row.m, P1, P2, constant, row.conditions, sep=" | ")
