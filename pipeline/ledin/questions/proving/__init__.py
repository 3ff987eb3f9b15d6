"""The prover: a count of degrees, and a direct evaluation. Nothing here comes from the solver."""
