"""This release. The package's metadata, every citation and `ledin --version` take its number from here."""

VERSION = "1.2.0"
YEAR = 2026
