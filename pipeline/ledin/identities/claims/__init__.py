"""Deciding a claim: its range, a proof or a counterexample, and hints."""
