"""What is shown of the trapped, the missing and hurt responders, and of families' inquiries."""
