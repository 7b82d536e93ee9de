"""Text messages, sent and fetched through Twilio with no inbound connection."""
