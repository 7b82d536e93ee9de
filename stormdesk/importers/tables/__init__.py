"""Any file of rows and columns, as a table of text."""
