"""Live sources: how each is set up, and when it was in trouble."""
