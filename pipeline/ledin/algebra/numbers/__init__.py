"""Exact numbers: rationals, square roots, and rational functions of parameters."""
