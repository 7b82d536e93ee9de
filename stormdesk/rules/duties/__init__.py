"""What is owed and by when: one small file per procedure."""
