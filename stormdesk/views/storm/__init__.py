"""What the Storm view shows and offers: calls, units, duties, a Mayday, the status strip and the log."""
