"""The Review view, for the author of the after-action report, and the replay."""
