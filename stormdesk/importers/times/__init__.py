"""Reading dates and times as exports write them."""
