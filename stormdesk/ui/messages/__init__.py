"""The window's courier, and the dialog that sets up e-mail and texts."""
