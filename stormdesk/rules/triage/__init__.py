"""Ranks a call by threat to life, from the words in the policy."""
