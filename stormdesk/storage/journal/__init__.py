"""The operation file."""
