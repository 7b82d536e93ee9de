"""The hub and merging, in the window."""
