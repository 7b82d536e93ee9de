"""E-mail: a mailbox that is read over IMAP and never changed, and sending over SMTP."""
