"""What is shown of units, and what can be done with one."""
