"""The pages of identities, facts and laws, and the written proofs that they open."""
