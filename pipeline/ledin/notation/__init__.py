"""A closed form as text, LaTeX, MathML, JSON or a program."""
