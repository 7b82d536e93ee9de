"""The lists of calls, and the selected call."""
