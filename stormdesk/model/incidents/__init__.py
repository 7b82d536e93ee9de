"""A multiple-victim incident and its patients: their entries, and how they fold."""
