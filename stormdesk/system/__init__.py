"""What StormDesk takes from the computer: the clock, folders, bundled files and the fault log."""
