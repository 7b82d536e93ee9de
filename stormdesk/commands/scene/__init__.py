"""Commands for the response to a call, and for its scene."""
