"""P1, P2, C and K: `solver.py` finds them, `prover.py` proves them, `paper.py` has the paper's formulas."""
