"""The cost summary: on paper, as a workbook and as data."""
