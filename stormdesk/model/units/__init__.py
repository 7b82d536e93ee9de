"""A unit: its entries, its type, and whose it is."""
