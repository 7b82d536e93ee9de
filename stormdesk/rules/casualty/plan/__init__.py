"""The plan that distributes patients among hospitals."""
