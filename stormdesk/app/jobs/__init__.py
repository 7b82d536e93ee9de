"""Long work, done away from the window."""
