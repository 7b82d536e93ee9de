"""A call: its entries, and how they fold."""
