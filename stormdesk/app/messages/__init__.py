"""Carrying the outbox to the mail server and the text service, and bringing the replies back."""
