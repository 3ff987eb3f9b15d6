"""The keys of a catalog that ask for identities, statements and periods."""
