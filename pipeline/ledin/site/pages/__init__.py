"""One module for each kind of page, and the pieces that they share."""
