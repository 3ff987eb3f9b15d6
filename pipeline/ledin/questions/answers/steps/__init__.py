"""Proofs that a student can follow. Every equation in them goes through the prover before it is shown."""
