"""The tables of identities, statements and periods: their catalog keys, rows, proofs and pages."""
