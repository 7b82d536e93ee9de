"""Commands for the author of the after-action report."""
