"""Checks on a finished reading. They know nothing of how it was made, and turn a doubtful one into an offer."""
