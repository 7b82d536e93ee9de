"""The wall display: a large, read-only summary for the EOC."""
