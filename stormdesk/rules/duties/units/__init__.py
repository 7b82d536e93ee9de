"""Duties that a unit or a Mayday raises."""
