"""The trapped and the missing, who a patient is, and the families who ask: their entries, and how they fold."""
