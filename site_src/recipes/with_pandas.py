from decimal import Decimal
from fractions import Fraction

import pandas as pd

table = pd.read_csv("constants.csv")  # or pd.read_parquet("constants.parquet")
C = {
    (sequence, m, r): Fraction(*(int(Decimal(part)) for part in text.split("/")))
    for sequence, m, r, text in table[["sequence", "m", "r", "constant"]].itertuples(index=False)
}
