"""Other people's files, read into the operation."""
