"""What the wall display says, and where on the screen it says it."""
