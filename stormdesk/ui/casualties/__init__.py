"""The Casualties view."""
