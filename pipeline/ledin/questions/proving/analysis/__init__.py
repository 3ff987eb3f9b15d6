"""Limits and infinite sums, which are replaced by their values or enclosed in balls."""
