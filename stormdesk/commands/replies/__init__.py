"""What hospitals, agencies and crews write back: how it is read, and what it changes."""
