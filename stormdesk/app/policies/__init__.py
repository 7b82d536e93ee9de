"""Loading a policy, and checking it."""
