"""Stored tables → pages, downloads and the lookup index → the site. Nothing here calls the solver."""
