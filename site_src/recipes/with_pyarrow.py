from decimal import Decimal
from fractions import Fraction

import pyarrow.csv
import pyarrow.parquet

table = pyarrow.csv.read_csv("constants.csv")  # or pyarrow.parquet.read_table("constants.parquet")
C = {
    (sequence, m, r): Fraction(*(int(Decimal(part)) for part in text.split("/")))
    for sequence, m, r, text in (row.values() for row in table.select([0, 1, 2, 3]).to_pylist())
}
