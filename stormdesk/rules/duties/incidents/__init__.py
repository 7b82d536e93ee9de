"""Duties that a multiple-victim incident raises."""
