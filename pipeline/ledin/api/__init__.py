"""The public functions, which `ledin/__init__.py` lists."""
