"""The Set-up window. Nothing here is imported until it is opened."""
