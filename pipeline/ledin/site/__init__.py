"""Stored tables → pages, downloads and the lookup index → the site.

Every row on a page is read from the stored tables.
Only the written proofs and the box's examples call the solver.
"""
