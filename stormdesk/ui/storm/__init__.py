"""The Storm view, the Due pane and the Mayday band."""
