"""Radio talk: a free line, read as the commands that it means. See docs/reference/radio.md."""
