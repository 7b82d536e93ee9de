"""The after-action report's parts about a storm."""
