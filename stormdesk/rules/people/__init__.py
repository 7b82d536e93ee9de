"""Reading what is said of people, and finding the patient whom a family seeks."""
