"""A casualty incident looked back on."""
