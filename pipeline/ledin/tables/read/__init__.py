"""Reads stored tables: as rows of text, as forms, or as a DataFrame."""
