"""Later word of a call that CAD has told of already: which call it is about, and what of it is news."""
