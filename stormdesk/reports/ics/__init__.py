"""The logs that are laid out after ICS forms."""
