"""The hospitals, contacts, boxes and roads around the agency."""
