"""An agency's own lists: units, contacts, call types and timers."""
