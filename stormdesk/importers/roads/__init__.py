"""Reading road maps: OpenStreetMap PBF and XML, and GraphML from OSMnx."""
