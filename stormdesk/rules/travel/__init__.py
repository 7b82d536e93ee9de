"""Drive times: over the loaded roads where there are any, and otherwise by estimate."""
