"""Marks: the small timed steps of a dispatch procedure."""
