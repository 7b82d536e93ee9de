"""The logs and the resource request, which are laid out after ICS forms."""
