"""Queuing texts and e-mails, and recording what became of them."""
