"""What the box on the site looks up before it starts the solver."""
