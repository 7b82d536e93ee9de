"""Reading a sheet of boxes and their run cards."""
