"""The operation as tables of data, for a spreadsheet or another program."""
