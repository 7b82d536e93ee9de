"""The entries of the journal, the state that they fold into, and an agency's policy."""
