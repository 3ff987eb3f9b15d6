"""The value of a formula at a point, exact or modulo a number, and what that will cost."""
