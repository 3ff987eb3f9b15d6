"""Searches for forms, guesses and slips. Any of it may be wrong, as `proving` passes every result."""
