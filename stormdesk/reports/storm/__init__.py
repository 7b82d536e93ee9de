"""The storm worksheet and the hand-over sheet."""
