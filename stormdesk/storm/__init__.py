"""Triage, the stack's order, repeat calls and unit suggestions."""
