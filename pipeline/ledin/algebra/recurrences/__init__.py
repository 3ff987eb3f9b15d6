"""Linear recurrences, and the shortest one that some terms obey."""
