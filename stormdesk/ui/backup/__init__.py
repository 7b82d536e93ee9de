"""The window when saving fails, and its backups."""
