"""Files that come into the window, and go out of it."""
