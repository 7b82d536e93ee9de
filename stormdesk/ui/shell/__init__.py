"""The main window, and what all of its views share."""
