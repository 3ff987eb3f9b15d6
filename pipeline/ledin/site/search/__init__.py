"""How a visitor finds a page: the search box by words, the lookup by numbers."""
