"""The PDF writer. It sets its own lines, since reportlab's tables read markup and slow down as they grow."""
