"""Commands for the whole district: storm status, orders, roads and the roster."""
