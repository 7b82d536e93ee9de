"""The Map view. It places and draws what `views/map` gives."""
