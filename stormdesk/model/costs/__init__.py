"""What the agency says of its costs: a schedule of equipment rates, pay, and the heading of its summaries."""
