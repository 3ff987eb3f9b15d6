"""From a tree to its short closed form. Nothing here is trusted: the prover passes every result."""
