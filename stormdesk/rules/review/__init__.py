"""The after-action review: what became of each duty, the findings, and the night's figures."""
