"""Reading a list of hospitals, and matching it to those already known."""
