from decimal import Decimal
from fractions import Fraction

import polars as pl

table = pl.read_csv("constants.csv")  # or pl.read_parquet("constants.parquet")
C = {
    (sequence, m, r): Fraction(*(int(Decimal(part)) for part in text.split("/")))
    for sequence, m, r, text in table.select("sequence", "m", "r", "constant").rows()
}
