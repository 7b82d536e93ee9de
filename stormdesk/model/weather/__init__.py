"""Weather alerts: their entries, and the warnings that those fold into."""
