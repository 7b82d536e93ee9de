"""Duties that concern the whole district, or its stations."""
