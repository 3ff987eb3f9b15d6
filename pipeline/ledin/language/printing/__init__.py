"""A tree as text, LaTeX, MathML or a program."""
