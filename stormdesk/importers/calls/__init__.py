"""A CAD export's rows, as calls."""
