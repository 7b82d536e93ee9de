"""What to send, in what words, and what is no longer worth sending."""
