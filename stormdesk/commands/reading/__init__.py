"""Turning a typed line into a command and its arguments."""
