"""What a call is, what should go to it, who may call it off, and what is said of it."""
