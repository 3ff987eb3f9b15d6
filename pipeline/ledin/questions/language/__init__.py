"""What is meant: the one tree, its letters and its sequences, how it is read and how it is printed."""
