"""Readers of an agency's units, contacts, call types and timers, and the plans for importing them."""
