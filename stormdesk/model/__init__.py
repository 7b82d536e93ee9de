"""Frozen entries, the state they fold into, and policy types."""
