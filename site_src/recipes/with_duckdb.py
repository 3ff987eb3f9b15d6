from decimal import Decimal
from fractions import Fraction

import duckdb

table = duckdb.sql("SELECT sequence, m, r, constant FROM 'constants.csv'")  # or 'constants.parquet'
C = {
    (sequence, m, r): Fraction(*(int(Decimal(part)) for part in text.split("/")))
    for sequence, m, r, text in table.fetchall()
}
