"""The window's side of live sources: their list, their form and their place on the status strip."""
