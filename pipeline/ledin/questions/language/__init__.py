"""What a question means: its claims, letters and sequences, and their values by definition."""
