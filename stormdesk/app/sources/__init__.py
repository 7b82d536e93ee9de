"""Live sources: folders, mailboxes, web addresses and the weather, all read by one mechanism."""
