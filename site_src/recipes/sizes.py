import duckdb

# The numbers outgrow DOUBLE, but their lengths do not. This is log10 of the size, to within 1.
query = """
    SELECT sequence, m,
           length(ltrim(split_part(constant, '/', 1), '-')) - length(split_part(constant, '/', 2)) AS digits
    FROM 'constants.csv' WHERE r = 0 ORDER BY digits DESC, sequence LIMIT 5
"""
print(duckdb.sql(query).fetchall())
