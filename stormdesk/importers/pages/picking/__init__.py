"""Choosing which piece of a page is which field: by what a person taught, else by its label, else by its look."""
