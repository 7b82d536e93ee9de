"""Reading any file of rows and columns as a table of text, and finding its columns."""
