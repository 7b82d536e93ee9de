"""An agency's set-up: its lists, their spreadsheets, and what goes on to the next operation."""
