"""Writing a report or an export from an operation file."""
