"""Formulas as trees, and their spelling as text, LaTeX, MathML and programs."""
