"""Commands that take, update and close calls."""
