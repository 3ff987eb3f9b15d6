import ledin

table = ledin.load("constants.csv")  # a pandas DataFrame of Fractions; or "constants.parquet"
C = table.set_index(["sequence", "m", "r"])["constant"].to_dict()
