"""E-mails that answer ours, read down to what their senders wrote."""
