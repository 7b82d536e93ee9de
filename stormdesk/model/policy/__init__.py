"""An agency's procedures as data, and the set-up that an operation runs by."""
