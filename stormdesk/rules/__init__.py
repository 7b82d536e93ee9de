"""What follows from an operation: ranks, responses, drive times, plans, duties and findings."""
