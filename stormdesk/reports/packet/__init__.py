"""The night's packet: what goes in it, and its index."""
