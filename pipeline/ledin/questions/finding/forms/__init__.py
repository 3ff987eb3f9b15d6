"""Expressions multiplied out, and the shortest way to write one."""
