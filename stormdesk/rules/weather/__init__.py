"""Where a weather warning lies: over which crews, and whether over the district."""
