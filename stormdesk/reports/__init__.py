"""Printed forms: a document model, one builder per report, and the PDF and Word writers; and the exports."""
