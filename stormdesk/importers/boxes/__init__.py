"""Boxes and their run cards."""
