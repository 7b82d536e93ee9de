"""Lists of hospitals."""
