"""The PDF writer. It breaks text into lines itself, since reportlab's tables read markup and slow down as they grow."""
