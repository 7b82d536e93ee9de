"""Where entries are kept: the operation file, the hub and backups."""
