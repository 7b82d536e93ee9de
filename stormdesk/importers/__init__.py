"""Readers of other people's files, and the plans for taking what they hold into an operation."""
