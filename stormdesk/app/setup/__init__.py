"""The agency's lists as rows of text: what the Set-up window edits, and what its spreadsheets hold."""
