"""Texts and e-mails: the outbox, what became of each message, and the replies."""
