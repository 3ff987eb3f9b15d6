"""Order, divisibility and logic. In one letter their truth repeats from some point on."""
