"""What is worth saying about a sequence: shapes of statements, whose constants are found for each."""
