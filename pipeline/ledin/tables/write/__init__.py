"""Computes the tables of a catalog, and writes them."""
