"""Proves stored tables, from the files alone."""
