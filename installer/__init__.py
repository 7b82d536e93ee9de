"""Frozen builds and their installers. `python -m installer.build` makes them."""
