"""What solve/ runs on: Pyodide and python-flint, fetched once, and bundled with our own package."""
