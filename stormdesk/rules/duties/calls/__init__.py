"""Duties that a call raises."""
