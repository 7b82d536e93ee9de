"""Reading dispatch pages."""
