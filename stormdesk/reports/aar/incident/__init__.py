"""The after-action report's chapters on casualty incidents."""
