"""What the author of the after-action report decides."""
