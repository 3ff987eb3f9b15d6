"""Finds, stores and proves the rows of identities, statements and periods."""
