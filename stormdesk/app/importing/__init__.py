"""Importing into an open operation, once or from a feed."""
