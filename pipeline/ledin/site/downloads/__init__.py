"""The files that the site offers beside the tables."""
