"""Typed questions: each is read, its answer found and proven, and the result put into words."""
