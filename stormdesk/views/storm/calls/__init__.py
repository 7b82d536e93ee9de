"""What is shown of calls, and what can be done with one."""
