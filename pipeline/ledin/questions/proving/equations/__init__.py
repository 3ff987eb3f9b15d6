"""Equations. Both sides obey one recurrence, so as many values as its order decide them."""
