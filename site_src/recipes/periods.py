import pandas as pd

table = pd.read_csv("periods.csv")
sequence = table.sequence[0]  # the file's first; or choose one, such as "pell"
# For the Fibonacci numbers this gives:
print(table.set_index(["sequence", "modulus"]).period[sequence, 250])  # 1500
