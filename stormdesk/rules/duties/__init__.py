"""Duties: what is owed and by when. The rules are in the four folders, and `registry` applies them."""
