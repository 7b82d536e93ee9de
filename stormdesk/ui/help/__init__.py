"""Help, and the hints for a first operation."""
