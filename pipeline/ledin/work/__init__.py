"""How long work runs: on every core, with progress, from a cache, and into folders that stay whole."""
