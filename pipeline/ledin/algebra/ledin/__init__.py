"""The solver of the tables, its prover, and the paper's formulas."""
