"""Backups, and rebuilding an operation from whatever still holds it."""
