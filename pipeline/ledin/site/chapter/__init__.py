"""The pages theorems/ and properties/: their formulas as records, and their two pictures."""
