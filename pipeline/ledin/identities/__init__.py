"""Typed sums and claims, as trees: they are solved, shortened, decided, explained and guessed. No I/O."""
